package io.sluice.loadtest.bench;

import static java.util.Objects.requireNonNull;

import io.sluice.loadtest.rig.CountingSink;
import io.sluice.loadtest.rig.Loopback;
import io.sluice.loadtest.rig.Payloads;
import io.sluice.loadtest.rig.Senders;
import io.sluice.loadtest.rig.Table;
import io.sluice.loadtest.rig.Workspace;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Sluice beside its peers and its own variants, in alternating runs on the same cores. */
public final class Benchmark {
    private static final int SMALL = 1024;
    private static final int LARGE = 8192;
    private static final Duration WARM_UP = Duration.ofSeconds(25);

    private enum Run {
        PLAIN_SMALL("Sluice, 1 KB"),
        WEBHOOK_SMALL("webhook, 1 KB"),
        PLAIN_LARGE("Sluice, 8 KB"),
        WEBHOOK_LARGE("webhook, 8 KB"),
        BARE("bare Vert.x, 8 KB"),
        UNBATCHED("Sluice with max_batch 1, 1 KB"),
        BRIDGES("Sluice with 1,000 bridges, 1 KB"),
        HISTORY("Sluice with 2 million events of history, 1 KB"),
        RECORDING("Sluice recording interactions, 1 KB"),
        HANGING("Sluice with a hanging destination beside, 1 KB");

        final String label;

        Run(String label) {
            this.label = label;
        }
    }

    private final int rounds;
    private final Duration length;
    private final Map<Run, List<Double>> rates = new EnumMap<>(Run.class);
    private final Table measures = new Table("Measure", "Figure", "Floor");
    private final QueryTimes queries = new QueryTimes();
    private long bytesForEachLarge;
    private boolean floorsHold = true;

    public Benchmark(int rounds, Duration length) {
        this.rounds = rounds;
        this.length = length;
    }

    /** Prints its tables, and says whether every floor holds. */
    public boolean run() throws IOException, InterruptedException {
        try (Workspace workspace = new Workspace()) {
            CountingSink sink = workspace.own(new CountingSink());
            Wrk wrk = new Wrk(workspace);
            Peers peers = new Peers(workspace, wrk);
            Contender fresh = new Contender(workspace, "fresh", sink, wrk);
            Contender old = new Contender(workspace, "old", sink, wrk);
            System.err.println("Warming up, and writing history");
            peers.bare(LARGE, Duration.ofSeconds(8));
            old.run(Contender.Variant.PLAIN, SMALL, WARM_UP.plusSeconds(10));
            old.fillHistory(2_000_000);
            fresh.run(Contender.Variant.PLAIN, SMALL, WARM_UP);
            fresh.run(Contender.Variant.PLAIN, LARGE, Duration.ofSeconds(10));
            fresh.run(Contender.Variant.RECORDING, SMALL, Duration.ofSeconds(15));
            // The first time that it takes each variant's path, the JIT throws code away and compiles it again.
            for (Run run :
                    List.of(Run.UNBATCHED, Run.BRIDGES, Run.HANGING, Run.HISTORY, Run.PLAIN_LARGE, Run.PLAIN_SMALL)) {
                measure(run, fresh, old, peers);
            }
            for (int round = 0; round < rounds; round++) {
                for (Run run : Run.values()) {
                    double rate = measure(run, fresh, old, peers);
                    System.err.printf(Locale.ROOT, "%s: %,.0f%n", run.label, rate);
                    rates.computeIfAbsent(run, key -> new ArrayList<>()).add(rate);
                }
            }
            compare();
            queries.ofHistory(old.node());
            InteractionQueries.fill(old.node(), 1_000_000);
            InteractionQueries.time(old.node(), queries);
            measureTheRest(fresh, sink);
        }
        Table runs = new Table("Run", "Events a second", "Lowest", "Highest");
        rates.forEach((run, all) -> runs.add(
                run.label,
                Math.round(median(run)),
                Math.round(Collections.min(all)),
                Math.round(Collections.max(all))));
        System.out.println(runs.toString() + measures + queries);
        return floorsHold && queries.withinLimits();
    }

    public static void saturate(int size, int bridges, boolean hanging, boolean recording, int runs)
            throws IOException, InterruptedException {
        try (Workspace workspace = new Workspace()) {
            Contender gateway = new Contender(workspace, "node", workspace.own(new CountingSink()), new Wrk(workspace));
            System.out.println("Process " + gateway.node().process().pid() + ", data_dir "
                    + gateway.node().embedded().dataDir());
            Contender.Variant variant = new Contender.Variant(500, bridges, hanging, recording);
            for (int run = 0; run < runs; run++) {
                gateway.forget();
                System.out.println(Math.round(gateway.run(variant, size, Duration.ofSeconds(5))) + " a second");
            }
        }
    }

    private double measure(Run run, Contender fresh, Contender old, Peers peers)
            throws IOException, InterruptedException {
        fresh.forget();
        old.settle();
        return switch (run) {
            case PLAIN_SMALL -> fresh.run(Contender.Variant.PLAIN, SMALL, length);
            case WEBHOOK_SMALL -> peers.webhook(SMALL, length);
            case PLAIN_LARGE -> {
                long before = fresh.node().embedded().bytes();
                double rate = fresh.run(Contender.Variant.PLAIN, LARGE, length);
                bytesForEachLarge = (fresh.node().embedded().bytes() - before)
                        / fresh.node().embedded().sql("SELECT count(*) FROM events");
                yield rate;
            }
            case WEBHOOK_LARGE -> peers.webhook(LARGE, length);
            case BARE -> peers.bare(LARGE, length);
            case UNBATCHED -> fresh.run(new Contender.Variant(1, 1, false), SMALL, length);
            case BRIDGES -> fresh.run(new Contender.Variant(500, 1000, false), SMALL, length);
            case HISTORY -> old.run(Contender.Variant.PLAIN, SMALL, length);
            case RECORDING -> fresh.run(Contender.Variant.RECORDING, SMALL, length);
            case HANGING -> fresh.run(new Contender.Variant(500, 1, true), SMALL, length);
        };
    }

    private void compare() {
        ratio("against webhook, 1 KB", Run.PLAIN_SMALL, Run.WEBHOOK_SMALL, 2);
        ratio("against webhook, 8 KB", Run.PLAIN_LARGE, Run.WEBHOOK_LARGE, 2);
        ratio("against max_batch 1", Run.PLAIN_SMALL, Run.UNBATCHED, 2.5);
        ratio("against bare Vert.x, 8 KB", Run.PLAIN_LARGE, Run.BARE, 0.11);
        ratio("with 1,000 bridges", Run.BRIDGES, Run.PLAIN_SMALL, 0.85);
        ratio("with 2 million events of history", Run.HISTORY, Run.PLAIN_SMALL, 0.85);
        ratio("recording interactions, 1 KB", Run.RECORDING, Run.PLAIN_SMALL, 0.5);
        ratio("with a hanging destination beside", Run.HANGING, Run.PLAIN_SMALL, 0.85);
    }

    private void measureTheRest(Contender gateway, CountingSink sink) throws IOException, InterruptedException {
        gateway.use(Contender.Variant.PLAIN);
        gateway.forget();
        int third = (int) median(Run.PLAIN_SMALL) / 3;
        try (Senders load = new Senders(
                gateway.node().port(),
                new Senders.Plan("load", Payloads.make(1009, SMALL), 256, third, Integer.MAX_VALUE, true))) {
            Loopback.pause(Duration.ofSeconds(15));
            sink.takeP99();
            Loopback.pause(Duration.ofSeconds(10));
            measures.add(
                    String.format(Locale.ROOT, "p99 from request to arrival, at %,d a second", third),
                    String.format(Locale.ROOT, "%.1f ms", sink.takeP99()),
                    "");
            floorsHold &= load.statuses().keySet().equals(Set.of(200));
        }
        measures.add("bytes on disk for each 8 KB event", bytesForEachLarge, "");
        measures.add("resident memory of the gateway", gateway.node().residentMegabytes() + " MB", "");
        gateway.node().stop("TERM");
        measures.add(
                "seconds to ready, with the embedded PostgreSQL", gateway.node().start(), "");
    }

    private void ratio(String label, Run run, Run base, double floor) {
        double ratio = median(run) / median(base);
        floorsHold &= ratio >= floor;
        Function<Double, String> show = value ->
                String.format(Locale.ROOT, floor > 1 ? "%.1f times" : "%.1f%%", floor > 1 ? value : 100 * value);
        measures.add(label, show.apply(ratio), show.apply(floor) + (ratio >= floor ? "" : ", MISSED"));
    }

    private double median(Run run) {
        List<Double> sorted = requireNonNull(rates.get(run)).stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
