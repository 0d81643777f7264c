package io.sluice.gateway.harness;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Makes calls at the same time, each on a thread of its own. */
public final class AtOnce {
    private AtOnce() {}

    public static <T> List<CompletableFuture<T>> start(int count, IntFunction<T> call) {
        return IntStream.range(0, count)
                .mapToObj(n -> CompletableFuture.supplyAsync(() -> call.apply(n), task -> new Thread(task).start()))
                .toList();
    }

    public static <T> List<T> results(List<CompletableFuture<T>> calls) {
        return calls.stream().map(CompletableFuture::join).toList();
    }

    public static <T> List<T> call(int count, IntFunction<T> call) {
        return results(start(count, call));
    }
}
