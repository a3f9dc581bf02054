package dev.pith.gateway.cli.run;

import dev.pith.gateway.access.AccessFolder;
import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.alert.Alerts;
import dev.pith.gateway.broker.EmbeddedBroker;
import dev.pith.gateway.cluster.Bridge;
import dev.pith.gateway.cluster.KafkaSettings;
import dev.pith.gateway.cluster.KafkaWorker;
import dev.pith.gateway.ingest.Ingest;
import dev.pith.gateway.ingest.IngestLoop;
import dev.pith.gateway.ingest.LiveViewing;
import dev.pith.gateway.ingest.SettingAnnouncer;
import dev.pith.gateway.output.MetricSource;
import dev.pith.gateway.output.Outputs;
import dev.pith.gateway.store.Backups;
import dev.pith.gateway.store.Store;
import dev.pith.gateway.web.WebServer;
import dev.pith.io.disk.FolderLock;
import dev.pith.io.mqtt.Broker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running parts of one role. They start in the order in which they need each other, and stop in the reverse. */
public final class Gateway implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);

    /** Something without which no rows come in. The problem names no path or server, since anyone may read it. */
    private record Requirement(BooleanSupplier isMet, String problem) {}

    private static final String NO_KAFKA = "Kafka cannot be reached, or has not taken it in yet.";
    private static final String DISK_FULL =
            "The disk of its database is full. Free some space, or set storage.keep-rows.";

    private final GatewaySettings settings;
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();

    // These are complete before the web server, whose threads read them, starts.
    private final List<Requirement> readiness = new ArrayList<>();
    private final List<BooleanSupplier> liveness = new ArrayList<>();
    private MetricSource metrics = page -> {};
    private LongSupplier brokerHeapBytes = () -> 0;

    private Gateway(GatewaySettings settings) {
        this.settings = settings;
    }

    /** Returns once every port is open. A broker or Kafka that cannot be reached yet is waited for in the background. */
    public static Gateway start(GatewaySettings settings) throws IOException {
        Gateway gateway = new Gateway(settings);
        try {
            switch (settings.role()) {
                case SINGLE -> gateway.startSingle();
                case BRIDGE -> gateway.startBridge(settings.kafka().orElseThrow());
                case WORKER -> gateway.startWorker(settings.kafka().orElseThrow());
            }
            return gateway;
        } catch (IOException | RuntimeException e) {
            gateway.close();
            throw e;
        }
    }

    /** False if a part has died or hangs. One that only waits for another server is alive. */
    public boolean isAlive() {
        return liveness.stream().allMatch(BooleanSupplier::getAsBoolean);
    }

    @Override
    public void close() {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("A part did not stop cleanly: {}", e.toString());
            }
        }
    }

    private void startSingle() throws IOException {
        if (settings.data().isPresent()) {
            own(FolderLock.acquire(settings.data().get(), "gateway"));
        }
        Store store = openStore();
        if (settings.data().isPresent()) {
            unpackCredentials(store, settings.data().get());
        }
        Broker broker = settings.broker().isPresent() ? settings.broker().get() : startBroker();
        DeviceLink link = link(broker, settings.topics().everyUp());
        IngestLoop loop = own(IngestLoop.start(ingest(store), link::send));
        liveness.add(loop::isAlive);
        metrics = metrics.and(Metrics.of(loop));
        link.start(loop::offer);
        serve(store, link);
    }

    private void startBridge(KafkaSettings kafka) {
        Bridge bridge = own(Bridge.start(kafka));
        require(bridge::isReady, NO_KAFKA);
        metrics = metrics.and(Metrics.of(bridge));
        link(
                        settings.broker().orElseThrow(),
                        kafka.sharedFilter(settings.topics().everyUp()))
                .start(bridge::forward);
        WebServer web = own(WebServer.startBare(settings.http(), this::problem, metrics));
        LOG.info("The bridge's health is at {}.", web.address().resolve("/healthz"));
    }

    private void startWorker(KafkaSettings kafka) {
        Store store = openStore();
        DeviceLink link = link(settings.broker().orElseThrow());
        link.start(unsubscribed -> {});
        KafkaWorker worker = own(KafkaWorker.start(kafka, ingest(store), store::isReachable, link::send));
        require(worker::isReady, NO_KAFKA);
        liveness.add(worker::isAlive);
        metrics = metrics.and(Metrics.of(worker));
        serve(store, link);
    }

    private Store openStore() {
        Store store = own(Store.open(settings.store()));
        require(store::hasSpace, DISK_FULL);
        require(store::isReachable, "Its database does not answer.");
        store.startMaintenance();
        return store;
    }

    /** For a backup that was put in place by hand. Where devices are enrolled, those are the newer. */
    private static void unpackCredentials(Store store, Path data) throws IOException {
        Map<String, String> files = Backups.filesIn(store);
        AccessFolder access = new AccessFolder(data);
        if (!files.isEmpty()) {
            if (access.hasOtherAuthority(files)) {
                LOG.warn(
                        "The store is a backup whose devices do not trust the certificates in {}."
                                + " Stop the gateway, move that folder away, and start it again.",
                        access.path());
                return;
            }
            if (!new DeviceRegistry(data).isInUse()) {
                access.addMissing(files);
            }
            Backups.dropFilesIn(store);
        }
    }

    private Broker startBroker() throws IOException {
        EmbeddedBroker broker = own(EmbeddedBroker.start(
                settings.mqtt(), settings.topics(), settings.data().orElseThrow()));
        liveness.add(broker::isAlive);
        brokerHeapBytes = broker::heapBytes;
        return broker.gatewayLogin();
    }

    private DeviceLink link(Broker broker, String... filters) {
        DeviceLink link = own(new DeviceLink(broker, settings.topics(), filters));
        require(link::isConnected, "It is not connected to the broker.");
        metrics = metrics.and(Metrics.of(link));
        return link;
    }

    private Ingest ingest(Store store) {
        Ingest ingest = new Ingest(store, settings.limits(), InstantSource.system());
        ingest.leaveRoomFor(brokerHeapBytes);
        require(() -> ingest.recentFailure().filter(Store::isForWantOfSpace).isEmpty(), DISK_FULL);
        require(() -> ingest.recentFailure().isEmpty(), "Its database fails to store rows. The log has the cause.");
        metrics = metrics.and(Metrics.of(ingest));
        return ingest;
    }

    private void serve(Store store, DeviceLink link) {
        LiveViewing viewing = new LiveViewing(store.watches(), InstantSource.system(), link::send);
        own(SettingAnnouncer.start(store.settingQueue(), link::isConnected, link::send));
        Outputs outputs = own(Outputs.start(settings.outputs(), store.readings()));
        Alerts alerts = own(Alerts.start(settings.alerts(), store.readings(), store.alerts()));
        WebServer web = own(WebServer.start(
                settings.http(),
                store.readings(),
                viewing::watch,
                this::problem,
                outputs.and(alerts).and(metrics)));
        LOG.info("The dashboard is at {}", web.address());
    }

    private void require(BooleanSupplier isMet, String problem) {
        readiness.add(new Requirement(isMet, problem));
    }

    private Optional<String> problem() {
        if (!isAlive()) {
            return Optional.of("A part of it has died or hangs.");
        }
        return readiness.stream()
                .filter(requirement -> !requirement.isMet().getAsBoolean())
                .map(Requirement::problem)
                .findFirst();
    }

    private <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }
}
