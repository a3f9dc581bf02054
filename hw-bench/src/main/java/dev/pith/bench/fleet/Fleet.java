package dev.pith.bench.fleet;

import dev.pith.codec.frame.FrameException;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.protocol.DownMessage;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Devices that may share connections, each with its own topics and subscription. One thread runs them all. */
final class Fleet implements AutoCloseable {
    /** The longest wait for the next connection, or for the next ack. */
    private static final Duration LIMIT = Duration.ofMinutes(2);

    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final int CONNECTING_AT_ONCE = 32;

    private final MeasuredGateway gateway;
    private final EventLoopGroup network = new NioEventLoopGroup(1);
    private final List<FleetConnection> connections = new ArrayList<>();
    private final List<SimulatedDevice> devices = new ArrayList<>();
    private final Map<String, SimulatedDevice> byAckTopic = new HashMap<>();
    private final Set<SimulatedDevice> busy = new LinkedHashSet<>();
    private final Semaphore mayConnect = new Semaphore(CONNECTING_AT_ONCE);
    private final AtomicReference<@Nullable String> firstLoss = new AtomicReference<>();
    private long lastTickNanos = System.nanoTime();
    private long lastAckNanos;

    /** It holds at most an ack for each message in the devices' windows. */
    private final BlockingQueue<Publication> acks = new LinkedBlockingQueue<>();

    /** The devices are called {@code name-0} and so on, and play the runs in rotation. */
    Fleet(MeasuredGateway gateway, String name, int size, DeviceLoad traffic, List<EncodedRun> runs)
            throws IOException {
        this.gateway = gateway;
        int count = gateway.connectionsFor(size);
        for (int first = 0; first < count; first++) {
            List<String> topics = IntStream.iterate(first, i -> i < size, i -> i + count)
                    .mapToObj(i -> Topics.DEFAULT.ack(name + "-" + i))
                    .toList();
            String id = name + "-" + first;
            connections.add(new FleetConnection(gateway.admit(id), id, topics, new Listener()));
        }
        for (int i = 0; i < size; i++) {
            SimulatedDevice device = new SimulatedDevice(
                    name + "-" + i, runs.get(i % runs.size()), traffic, connections.get(i % count)::publish);
            devices.add(device);
            byAckTopic.put(Topics.DEFAULT.ack(device.name()), device);
        }
    }

    List<SimulatedDevice> devices() {
        return devices;
    }

    int connections() {
        return connections.size();
    }

    long framesResent() {
        return devices.stream().mapToLong(SimulatedDevice::framesResent).sum();
    }

    void connect() throws IOException, InterruptedException {
        SSLContext tls = gateway.trust().context();
        for (FleetConnection connection : connections) {
            awaitConnection();
            connection.open(network, tls);
        }
        for (int i = 0; i < CONNECTING_AT_ONCE; i++) {
            awaitConnection();
        }
    }

    /** Has each device send its run's backlog, and waits for the acks. */
    void deliverBacklogs(int devicesAtOnce) throws IOException, InterruptedException {
        devices.forEach(device -> device.flush(device.encoded().backlogFlushes()));
        awaitAcks(devices, devicesAtOnce, device -> {});
    }

    /** Has the devices ask in the given order, and waits until all that is sealed is acknowledged. */
    void awaitAcks(List<SimulatedDevice> order, int devicesAtOnce, Consumer<SimulatedDevice> onAck)
            throws IOException, InterruptedException {
        lastAckNanos = System.nanoTime();
        Iterator<SimulatedDevice> waiting = order.iterator();
        while (waiting.hasNext() || !busy.isEmpty()) {
            while (waiting.hasNext() && busy.size() < devicesAtOnce) {
                SimulatedDevice device = waiting.next();
                device.ask();
                step(device);
            }
            serve(System.nanoTime() + TICK_NANOS, onAck);
            requireWithinLimit(lastAckNanos, "an ack");
        }
    }

    /** Lets a device send, and keeps an eye on it for as long as it has more to send or awaits an ack. */
    void step(SimulatedDevice device) {
        device.step(System.nanoTime());
        if (device.isIdle()) {
            busy.remove(device);
        } else {
            busy.add(device);
        }
    }

    /** Takes the acks that have come, or else waits for one until the given time. */
    void serve(long untilNanos, Consumer<SimulatedDevice> onAck) throws IOException, InterruptedException {
        long waitNanos = Math.min(TICK_NANOS, untilNanos - System.nanoTime());
        for (Publication ack = acks.poll(waitNanos, TimeUnit.NANOSECONDS); ack != null; ack = acks.poll()) {
            SimulatedDevice device = byAckTopic.get(ack.topic());
            if (device == null) {
                throw new IOException("The broker delivered " + ack.topic() + ", to which no device subscribed.");
            }
            int before = device.acknowledged();
            try {
                device.hear(DownMessage.parse(ack.payload(), device.encoded().run()), System.nanoTime());
            } catch (FrameException e) {
                throw new IOException("The gateway sent a damaged ack. " + e.getMessage(), e);
            }
            lastAckNanos = device.acknowledged() > before ? System.nanoTime() : lastAckNanos;
            onAck.accept(device);
            step(device);
        }
        if (System.nanoTime() - lastTickNanos >= TICK_NANOS) {
            requireConnections();
            List.copyOf(busy).forEach(this::step);
            lastTickNanos = System.nanoTime();
        }
    }

    @Override
    public void close() {
        network.shutdownGracefully(0, 10, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private void awaitConnection() throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        while (!mayConnect.tryAcquire(1, TimeUnit.SECONDS)) {
            requireConnections();
            requireWithinLimit(startNanos, "a connection");
        }
    }

    private void requireConnections() throws IOException, InterruptedException {
        String loss = firstLoss.get();
        gateway.requireAlive(loss == null ? Duration.ZERO : Duration.ofSeconds(2));
        if (loss != null) {
            throw new UserException("The fleet lost a connection (" + loss + "). " + MeasuredGateway.REMEDY + ".");
        }
    }

    private static void requireWithinLimit(long startNanos, String what) {
        if (System.nanoTime() - startNanos > LIMIT.toNanos()) {
            throw new UserException("The fleet has waited " + LIMIT.toMinutes() + " minutes for " + what + ". "
                    + MeasuredGateway.REMEDY + ".");
        }
    }

    private final class Listener implements FleetConnection.Listener {
        @Override
        public void connected() {
            mayConnect.release();
        }

        @Override
        public void received(Publication publication) {
            acks.add(publication);
        }

        @Override
        public void lost(String reason) {
            firstLoss.compareAndSet(null, reason);
        }
    }
}
