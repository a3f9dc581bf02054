package dev.pith.deploy.simulation;

import static org.junit.jupiter.api.Assertions.fail;

import dev.pith.agent.spool.SpoolLimits;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.message.Ack;
import dev.pith.gateway.ingest.Incoming;
import dev.pith.gateway.ingest.Ingest;
import dev.pith.gateway.ingest.IngestLimits;
import dev.pith.gateway.ingest.Reply;
import dev.pith.gateway.store.write.IngestStore;
import dev.pith.io.protocol.Bundle;
import dev.pith.io.protocol.UpMessage;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/** Real agents and real ingests in one thread, on simulated time. Nothing in it is random but through the seed. */
final class World {
    static final long START_MILLIS = Instant.parse("2026-06-01T00:00:00Z").toEpochMilli();
    static final long TICK_MILLIS = 500;

    final Random random;
    final Network network = new Network(this);
    final List<FakeDevice> devices = new ArrayList<>();
    long gatewayErrorMillis;
    IngestLimits limits = IngestLimits.DEFAULT;

    /** Each batch goes to any one of them, as after a rebalance. With none, messages are lost. */
    final List<Ingest> gateways = new ArrayList<>();

    /** The gateways then read and write version 1 alone, as the first release does. */
    boolean gatewaysAreOld;

    private final List<Incoming> arrived = new ArrayList<>();
    private long elapsedMillis;

    World(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
    }

    long nanos() {
        return TimeUnit.MILLISECONDS.toNanos(elapsedMillis);
    }

    /** The true time. */
    long millis() {
        return START_MILLIS + elapsedMillis;
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    /** A device that is not yet started. */
    FakeDevice addDevice(String name, SpoolLimits spool) {
        FakeDevice device = new FakeDevice(this, name, spool);
        devices.add(device);
        return device;
    }

    void startGateways(IngestStore store, int count) {
        gateways.clear();
        while (gateways.size() < count) {
            gateways.add(new Ingest(store, limits, () -> Instant.ofEpochMilli(millis() + gatewayErrorMillis)));
        }
    }

    void publish(String sender, byte[] payload) {
        network.send(payload, bytes -> arrived.add(new Incoming(sender, bytes)));
    }

    void tick() {
        tick(Duration.ofMillis(TICK_MILLIS));
    }

    void tick(Duration length) {
        elapsedMillis += length.toMillis();
        devices.forEach(FakeDevice::tick);
        network.deliver();
        arrived.removeIf(incoming ->
                gatewaysAreOld && (UpMessage.isLean(incoming.payload()) || Bundle.isBundle(incoming.payload())));
        if (!arrived.isEmpty() && !gateways.isEmpty()) {
            ingest().forEach(this::reply);
        }
        arrived.clear();
        network.deliver();
    }

    void run(Duration duration) {
        for (long tick = 0; tick < duration.toMillis() / TICK_MILLIS; tick++) {
            tick();
        }
    }

    /** Stops the sampling, and runs until every row is acknowledged. */
    void drain() {
        devices.forEach(device -> device.rowsPerTick = 0);
        // The longest send interval is two hours, and a budget may leave rows over for a second send.
        long deadline = elapsedMillis + TimeUnit.HOURS.toMillis(5);
        do {
            tick();
            if (elapsedMillis > deadline) {
                fail("Rows are still not acknowledged after five hours: "
                        + devices.stream().map(FakeDevice::status).toList());
            }
        } while (!devices.stream().allMatch(FakeDevice::isDelivered));
    }

    private List<Reply> ingest() {
        try {
            return gateways.get(random.nextInt(gateways.size())).process(arrived);
        } catch (IOException e) {
            return List.of();
        }
    }

    void reply(Reply reply) {
        byte[] payload;
        try {
            payload = gatewaysAreOld ? Ack.parse(reply.payload()).toBytes() : reply.payload();
        } catch (FrameException notOfVersion1) {
            return;
        }
        for (FakeDevice device : devices) {
            if (device.name.equals(reply.sender())) {
                network.send(payload, device.link::receive);
            }
        }
    }
}
