package io.sluice.gateway.outbound;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.CombinedChannelDuplexHandler;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.util.AttributeKey;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.impl.UnpooledHttpClientConnection;
import io.vertx.core.net.impl.ConnectionBase;

/**
 * An HTTP/1 client connection whose replies go through a {@link ReplyDecoder}. Send each request whole, with its body,
 * and use this on the connection's event loop.
 */
public final class OutboundConnection {
    private static final AttributeKey<OutboundConnection> KEY = AttributeKey.valueOf(OutboundConnection.class, "self");

    private final Channel channel;
    private final ReplyDecoder decoder;
    private boolean used;

    private OutboundConnection(HttpConnection connection, Runnable onSurplus) {
        channel = channelOf(connection);
        decoder = new ReplyDecoder(onSurplus);
        // A server that refuses a large body may close without reading it. Its reply must outlive our failed write.
        channel.config().setAutoClose(false);
        if (channel.pipeline().get(HttpClientCodec.class) != null) {
            channel.pipeline()
                    .replace(
                            HttpClientCodec.class, "codec", new CombinedChannelDuplexHandler<>(decoder, new Encoder()));
        }
        // Every failure also reaches the request, if there is one.
        connection.exceptionHandler(closesNext -> {});
        channel.attr(KEY).set(this);
    }

    /** Call it before the request is sent. {@link OutboundClient} has done so for its own. */
    public static OutboundConnection of(HttpClientRequest request) {
        return of(request, () -> {});
    }

    static OutboundConnection of(HttpClientRequest request, Runnable onSurplus) {
        OutboundConnection known = channelOf(request.connection()).attr(KEY).get();
        return known != null ? known : new OutboundConnection(request.connection(), onSurplus);
    }

    /** Whether a request has been sent on it. */
    public boolean used() {
        return used;
    }

    /** Whether any byte has come in answer to the latest request. */
    public boolean replyBegan() {
        return decoder.replyBegan();
    }

    /** Closes it at once. An orderly close would keep the rest of the request for as long as the server does not read. */
    @SuppressWarnings("FutureReturnValueIgnored") // There is nothing to do about a close that fails.
    public void abort() {
        // The first takes it out of its pool, and is enough when nothing is left to write.
        channel.close();
        if (channel.isOpen()) {
            channel.pipeline().firstContext().close();
        }
    }

    void closeAfterReply() {
        decoder.closeAfterReply();
    }

    private static Channel channelOf(HttpConnection connection) {
        Object actual = connection instanceof UnpooledHttpClientConnection unpooled ? unpooled.unwrap() : connection;
        return ((ConnectionBase) actual).channel();
    }

    private final class Encoder extends HttpRequestEncoder {
        @Override
        public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) throws Exception {
            ChannelPromise written = promise.unvoid();
            if (message instanceof HttpRequest request) {
                used = true;
                decoder.expectReply(request.method().equals(HttpMethod.HEAD), written);
            }
            if (message instanceof HttpContent content
                    && content.content().readableBytes() > BodySlicer.LARGE_BYTES
                    && channel.pipeline().get(BodySlicer.class) == null) {
                channel.pipeline().addBefore("codec", "slicer", new BodySlicer());
            }
            super.write(context, message, written);
        }
    }
}
