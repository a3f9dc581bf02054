package dev.pith.io.mqtt;

import dev.pith.testing.Await;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Keeps what a link tells it. */
final class Recorder implements Link.Listener {
    final AtomicInteger connections = new AtomicInteger();
    final List<String> reasons = new CopyOnWriteArrayList<>();
    final List<Publication> received = new CopyOnWriteArrayList<>();

    @Override
    public void connected() {
        connections.incrementAndGet();
    }

    @Override
    public void disconnected(String reason) {
        reasons.add(reason);
    }

    @Override
    public void received(Publication publication) {
        received.add(publication);
    }

    void awaitConnections(int count) throws InterruptedException {
        Await.until("connection " + count + " is made", () -> connections.get() >= count);
    }

    void awaitMessages(int count) throws InterruptedException {
        Await.until(count + " messages arrive", () -> received.size() >= count);
    }
}
