package dev.pith.gateway.store.maintenance;

import dev.pith.gateway.query.StoreException;
import dev.pith.gateway.store.block.DamagedBlockException;
import dev.pith.gateway.store.block.Job;
import dev.pith.gateway.store.block.StoredBlock;
import dev.pith.gateway.store.sql.Database;
import java.lang.management.ManagementFactory;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The work that no ack waits for: packing, the hours for SQL, retention, and giving back free space. */
public final class Maintenance {
    private static final Logger LOG = LoggerFactory.getLogger(Maintenance.class);
    private static final long IDLE_MILLIS = 1_000;
    private static final long RETRY_MILLIS = TimeUnit.DAYS.toMillis(1);
    private static final long MAX_RETENTION_PAUSE_MILLIS = 60_000;
    private static final long STOP_MILLIS = 10_000;

    /** While ingest is at work, a job is followed by a rest this many times as long as it computed. */
    private static final int REST_FACTOR = 9;

    private final Database database;
    private final Retention.Policy policy;
    private final InstantSource clock;
    private final BooleanSupplier ingesting;
    private final Thread thread = new Thread(this::run, "pith-maintenance");
    private final CountDownLatch stopping = new CountDownLatch(1);
    private long retainedMillis;
    private boolean untidy;

    public Maintenance(Database database, Retention.Policy policy, InstantSource clock, BooleanSupplier ingesting) {
        this.database = database;
        this.policy = policy;
        this.clock = clock;
        this.ingesting = ingesting;
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    public void stop() {
        stopping.countDown();
        try {
            thread.join(STOP_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    public synchronized void catchUp() {
        // These hold large buffers, and so last only while there is work.
        Packer packer = new Packer(database);
        HourTable hours = new HourTable(database);
        Resummarizer resummarizer = new Resummarizer(database);
        Retention retention = new Retention(database, policy);
        while (!isStopping()) {
            boolean worked = work(Job.PACK, packer::pack);
            worked |= database.dialect().hasSummaryView() && work(Job.HOURS, hours::refresh);
            worked |= work(Job.SUMMARIZE, (block, nowMillis) -> resummarizer.summarize(block));
            worked |= expire(retention);
            worked |= new DeviceEditor(database, clock).forgetOne();
            if (!worked) {
                break;
            }
            untidy = true;
        }
        while (untidy && !isStopping()) {
            untidy = database.shrink() && !ingesting.getAsBoolean();
        }
    }

    private interface Task {
        void run(StoredBlock block, long nowMillis) throws DamagedBlockException;
    }

    private void run() {
        boolean failing = false;
        do {
            try {
                catchUp();
                failing = false;
            } catch (RuntimeException e) {
                if (!failing) {
                    LOG.warn("Packing and retention are held up. {}", e instanceof StoreException ? e.getMessage() : e);
                }
                failing = true;
            }
        } while (rest(TimeUnit.MILLISECONDS.toNanos(IDLE_MILLIS)));
    }

    private boolean work(Job job, Task task) {
        List<Long> blockIds = job.claim(database, clock.millis());
        for (int i = 0; i < blockIds.size() && !isStopping(); i++) {
            long startNanos = busyNanos();
            work(job, task, blockIds.get(i));
            if (ingesting.getAsBoolean()) {
                rest(Math.min(REST_FACTOR * (busyNanos() - startNanos), TimeUnit.SECONDS.toNanos(1)));
            }
        }
        return !blockIds.isEmpty();
    }

    private void work(Job job, Task task, long blockId) {
        try {
            Optional<StoredBlock> block = database.read(sql -> StoredBlock.find(sql, blockId));
            if (block.isPresent()) {
                task.run(block.get(), clock.millis());
            } else {
                database.write(sql -> job.finish(sql, blockId));
            }
        } catch (DamagedBlockException | IllegalStateException e) {
            LOG.error("Block {} is left as it is. {}", blockId, e.getMessage());
            database.write(sql -> job.postpone(sql, blockId, clock.millis() + RETRY_MILLIS));
        }
    }

    private boolean expire(Retention retention) {
        long nowMillis = clock.millis();
        long pauseMillis = policy.keepRows()
                .map(keep -> Math.min(MAX_RETENTION_PAUSE_MILLIS, keep.toMillis()))
                .orElse(Long.MAX_VALUE);
        if (Math.abs(nowMillis - retainedMillis) < pauseMillis) {
            return false;
        }
        boolean worked = retention.step(nowMillis);
        retainedMillis = worked ? retainedMillis : nowMillis;
        return worked;
    }

    /** The wait for ingest's commit is left out, or under a steady load the rests would outlast the blocks' pace. */
    private static long busyNanos() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private boolean isStopping() {
        return stopping.getCount() == 0;
    }

    /** Returns false if it is time to stop. */
    private boolean rest(long nanos) {
        try {
            return !stopping.await(nanos, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
