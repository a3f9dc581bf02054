package dev.pith.gateway.web;

import io.javalin.http.Handler;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Bounds how many requests of one kind run at once, so that readers cannot take the memory that ingest needs. */
final class Slots {
    /** More waiting requests are refused at once, which leaves threads for the other routes. */
    private static final int MAX_WAITING = 64;

    private final String what;
    private final int count;
    private final Duration patience;
    private final Semaphore free;

    /** A request waits for a slot for as long as {@code patience}. */
    Slots(String what, int count, Duration patience) {
        this.what = what;
        this.count = count;
        this.patience = patience;
        free = new Semaphore(count, true);
    }

    Handler around(Handler handler) {
        return context -> {
            if (free.getQueueLength() >= MAX_WAITING || !free.tryAcquire(patience.toNanos(), TimeUnit.NANOSECONDS)) {
                throw new Refusal(
                        Refusal.Kind.BUSY,
                        "The gateway serves " + count + " " + what + " at a time. Try again when one has ended.");
            }
            try {
                handler.handle(context);
            } finally {
                free.release();
            }
        };
    }
}
