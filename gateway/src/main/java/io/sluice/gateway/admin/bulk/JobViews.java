package io.sluice.gateway.admin.bulk;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Times;
import io.sluice.gateway.store.Job;
import io.sluice.gateway.store.JobStore;
import io.sluice.router.Json;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Jobs as the API shows them. */
final class JobViews {
    private static final String PREFIX = "job_";
    private static final String EVENT_PREFIX = "evt_";

    private JobViews() {}

    static String idText(UUID id) {
        return Ids.eventText(id).replace(EVENT_PREFIX, PREFIX);
    }

    static Optional<UUID> parseId(String text) {
        return text.startsWith(PREFIX) ? Ids.parseEvent(text.replace(PREFIX, EVENT_PREFIX)) : Optional.empty();
    }

    static ObjectNode page(JobStore.Page found) {
        List<Job> jobs = found.jobs();
        ObjectNode page = Json.object();
        jobs.stream().map(JobViews::view).forEach(page.putArray("data")::add);
        return page.put("next", found.more() ? idText(jobs.get(jobs.size() - 1).id()) : null);
    }

    static ObjectNode view(Job job) {
        Job.Progress progress = job.progress();
        return Json.object()
                .put("id", idText(job.id()))
                .put("kind", job.kind().label())
                .put("status", job.status().label())
                .put("total", progress.counted() ? Long.valueOf(progress.total()) : null)
                .put("scanned", progress.scanned())
                .put("replayed", progress.replayed())
                .put("skipped", progress.skipped())
                .put("failed", progress.failed())
                .put("error", progress.error())
                .put("waiting", job.status() == Job.Status.RUNNING ? job.waiting() : null)
                .put(Work.PER_SECOND, job.perSecond())
                .put("created_at", Times.format(Ids.time(job.id())))
                .put("finished_at", job.finishedAt() == null ? null : Times.format(job.finishedAt()))
                .putRawValue("search", new RawValue(job.request()));
    }
}
