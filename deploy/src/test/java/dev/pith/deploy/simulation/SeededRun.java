package dev.pith.deploy.simulation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.pace.DataPlan;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.agent.spool.SpoolLimits.WhenFull;
import dev.pith.codec.frame.Coder;
import dev.pith.codec.message.ClockState;
import dev.pith.deploy.simulation.MemoryStore.Row;
import dev.pith.gateway.ingest.IngestLimits;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;

/** One seed: a few minutes in which anything may go wrong, then calm, and then the guarantee is checked. */
final class SeededRun {
    private static final int TICKS = 500;
    private static final int MAX_DELAY_MILLIS = 20_000;
    private static final long HOUR_MILLIS = 3_600_000;

    /** A time that rests on the gateway's clock is as good as the ack that told it, and five seconds. */
    private static final long ROUGH_MILLIS = MAX_DELAY_MILLIS + 6_000;

    /** What a run went through, by which a test can tell that the faults do bite. */
    record Outcome(long storedRows, long lostRows, long repairedRows, long bytesSent) {
        Outcome plus(Outcome other) {
            return new Outcome(
                    storedRows + other.storedRows,
                    lostRows + other.lostRows,
                    repairedRows + other.repairedRows,
                    bytesSent + other.bytesSent);
        }
    }

    /** What a seed does beside the everyday faults. Each excuses something else, so they are kept apart. */
    private enum Theme {
        NONE,
        /** The card has less room than one batch may take, to the end. */
        CRAMPED_CARD,
        /** The gateway goes back to a backup. */
        RESTORED_GATEWAY,
        /** An older image of the card is started, and then the card goes back in. */
        STARTED_IMAGE,
        /** The newest file of frames is cut short or zeroed after a kill. */
        DESTROYED_END
    }

    final MemoryStore store;

    private final World world;
    private final Random random;
    private final Consumer<String> trace;
    private final Theme theme;
    private final Map<FakeDevice, FakeDisk> images = new HashMap<>();
    private MemoryStore backup;

    SeededRun(long seed, Consumer<String> trace) {
        this.trace = trace;
        world = new World(seed);
        random = world.random;
        store = new MemoryStore(random);
        theme = random.nextBoolean() ? Theme.NONE : pick(Theme.values());
        backup = store.backup();
        trace.accept("theme " + theme);
    }

    Outcome run() {
        world.limits = new IngestLimits(10, 10, pick(1L, 1L << 30, 1L << 30));
        world.startGateways(store, 1);
        for (int left = pick(1, 1, 2); left > 0; left--) {
            addDevice("device-" + left);
        }
        double faultRate = pick(0.02, 0.05, 0.15);
        for (int tick = 0; tick < TICKS; tick++) {
            if (world.chance(faultRate)) {
                FakeDevice device = world.devices.get(random.nextInt(world.devices.size()));
                String fault =
                        random.nextInt(4) == 0 ? injectServerFault() : device.name + " " + injectDeviceFault(device);
                trace.accept("tick " + tick + ": " + fault);
            }
            if (world.chance(0.01)) {
                trace.accept("tick " + tick + ": " + injectThemeFault(world.devices.get(0)));
            }
            world.devices.stream()
                    .filter(device -> !device.isRunning() && world.chance(0.2))
                    .forEach(FakeDevice::start);
            world.tick();
        }
        repair();
        world.drain();
        return world.devices.stream().map(this::check).reduce(Outcome::plus).orElseThrow();
    }

    private void addDevice(String name) {
        WhenFull policy = pick(WhenFull.values());
        long maxBytes = theme == Theme.CRAMPED_CARD || theme == Theme.STARTED_IMAGE
                ? 256 << 10
                : pick(16 << 10, 32 << 10, 256 << 10);
        FakeDevice device = world.addDevice(name, new SpoolLimits(maxBytes, policy));
        device.disk.capacity = usualCapacity();
        // A part of a forgotten run that comes back cannot tell a restored gateway where in the count it belongs.
        device.disk.undeletes = theme != Theme.RESTORED_GATEWAY;
        Coder coder = pick(Coder.values());
        int rowsPerFrame = pick(1, 7, 60);
        Duration interval = Duration.ofSeconds(pick(1, 3, 10));
        device.framing = options -> options.withCoder(coder).withRowsPerFrame(rowsPerFrame);
        device.flushInterval = interval;
        device.rowsPerTick = theme == Theme.CRAMPED_CARD ? 10 : pick(1, 2, 5);
        boolean mayReplay = policy == WhenFull.WAIT && theme != Theme.STARTED_IMAGE && theme != Theme.DESTROYED_END;
        device.fileRows = mayReplay ? random.nextInt(1_500) : 0;
        device.link.maxPayloadBytes = pick(Integer.MAX_VALUE, Integer.MAX_VALUE, 2_000, 220);
        // The budget is one that these few minutes feel, and that the rest of the month can make up for.
        device.plan = new DataPlan(Duration.ofSeconds(pick(0, 0, 30, 7_200)), pick(0, 0, 0, 30_000_000), 1, false);
        trace.accept(name + ": " + device.plan + ", messages of " + device.link.maxPayloadBytes);
        trace.accept(name + ": " + device.limits + ", " + coder + ", " + rowsPerFrame + " rows or " + interval);
        injectClockFault(device);
    }

    private long usualCapacity() {
        return theme == Theme.CRAMPED_CARD ? 64 << 10 : Long.MAX_VALUE;
    }

    private String injectThemeFault(FakeDevice device) {
        if (theme == Theme.RESTORED_GATEWAY) {
            if (random.nextBoolean()) {
                backup = store.backup();
                return "the gateway is backed up";
            }
            store.restore(backup);
            world.startGateways(store, 1);
            return "the gateway is restored";
        }
        if (theme == Theme.STARTED_IMAGE) {
            FakeDisk image = images.putIfAbsent(device, device.disk.image());
            return image == null ? device.name + " is imaged" : startImage(device, images.remove(device));
        }
        return theme == Theme.DESTROYED_END && device.isRunning() ? destroyEnd(device) : "nothing happens";
    }

    /** The image takes no rows, since it would take those away with it. */
    private String startImage(FakeDevice device, FakeDisk image) {
        device.cutPower();
        FakeDisk card = device.disk.image();
        int rowsPerTick = device.rowsPerTick;
        device.rowsPerTick = 0;
        device.disk.replaceWith(image);
        device.start();
        world.run(Duration.ofSeconds(10));
        device.cutPower();
        device.disk.replaceWith(card);
        device.rowsPerTick = rowsPerTick;
        return device.name + " has run from its image";
    }

    private String destroyEnd(FakeDevice device) {
        device.kill();
        world.network.dropAll(); // Else rows could arrive after they were counted as lost.
        device.disk.newestFrames().ifPresent(name -> {
            byte[] whole = device.disk.contents(name);
            byte[] left = Arrays.copyOf(whole, random.nextInt(whole.length + 1));
            device.disk.put(name, random.nextBoolean() ? left : Arrays.copyOf(left, whole.length));
        });
        device.start();
        return device.name + " is killed, and loses the end of its spool";
    }

    private String injectDeviceFault(FakeDevice device) {
        switch (random.nextInt(device.isRunning() ? 13 : 7)) {
            case 0 -> {
                device.link.setConnected(false);
                return "is disconnected";
            }
            case 1 -> {
                device.link.silent = true;
                return "has a silent link";
            }
            case 2 -> {
                device.link.silent = false;
                device.link.setConnected(true);
                return "is connected";
            }
            case 3 -> {
                if (theme == Theme.STARTED_IMAGE) {
                    return "keeps its disk";
                }
                device.disk.capacity = pick(usualCapacity(), device.disk.usedBytes() + random.nextInt(12_000));
                device.disk.errorRate = theme == Theme.NONE ? pick(0.0, 0.0, 0.2) : 0;
                device.disk.readOnly = theme == Theme.NONE && world.chance(0.2);
                return "has " + device.disk.freeBytes() + " bytes free, errors " + device.disk.errorRate
                        + ", read-only " + device.disk.readOnly;
            }
            case 4 -> {
                return "has its clock " + injectClockFault(device);
            }
            case 5 -> {
                device.endAtChange(1 + random.nextInt(8), () -> reboot(device));
                return "will lose power at a write";
            }
            case 6 -> {
                device.endAtChange(1 + random.nextInt(8), device::kill);
                return "will be killed at a write";
            }
            case 7 -> {
                reboot(device);
                return "loses power";
            }
            case 8 -> {
                device.kill();
                return "is killed";
            }
            case 9 -> {
                device.terminate();
                return "is stopped";
            }
            case 10 -> {
                store.watchedUntilMillis = pick(0L, world.millis() + 60_000);
                var unused = device.sendNow();
                return "crosses a limit, and is watched until " + store.watchedUntilMillis;
            }
            default -> {
                device.changeChannels();
                return "changes its channels";
            }
        }
    }

    private void reboot(FakeDevice device) {
        device.cutPower();
        if (world.chance(0.2)) {
            device.clocks.setError(-40_000); // It goes on from the time of its shutdown.
        } else {
            injectClockFault(device);
        }
    }

    private String injectClockFault(FakeDevice device) {
        switch (random.nextInt(4)) {
            case 0 -> device.clocks.setTo1970();
            case 1 -> device.clocks.setError(pick(-24 * HOUR_MILLIS, -2 * HOUR_MILLIS, 24 * HOUR_MILLIS));
            case 2 -> device.clocks.setError(0);
            default -> device.clocks.synchronize();
        }
        return "off by " + (device.clocks.wallMillis() - world.millis()) + " ms";
    }

    private String injectServerFault() {
        Network network = world.network;
        network.lossRate = pick(0.0, 0.1, 0.5);
        network.repeatRate = pick(0.0, 0.3);
        network.damageRate = pick(0.0, 0.05);
        network.maxDelayMillis = pick(0, 2_000, MAX_DELAY_MILLIS);
        store.failureRate = pick(0.0, 0.0, 0.3);
        if (random.nextBoolean()) {
            world.startGateways(store, pick(0, 1, 1, 2));
            world.gatewaysAreOld = theme == Theme.NONE && world.chance(0.3);
        }
        return "loss " + network.lossRate + ", repeats " + network.repeatRate + ", delay " + network.maxDelayMillis
                + ", failed commits " + store.failureRate + ", gateways " + world.gateways.size()
                + (world.gatewaysAreOld ? ", rolled back" : "");
    }

    private void repair() {
        trace.accept("all is mended");
        world.network.stopFaults();
        store.failureRate = 0;
        world.gatewaysAreOld = false;
        world.startGateways(store, 1);
        for (FakeDevice device : world.devices) {
            device.link.silent = false;
            device.link.setConnected(true);
            device.disk.capacity = usualCapacity();
            device.disk.errorRate = 0;
            device.disk.readOnly = false;
            device.disk.crashAtChange(0);
            device.clocks.synchronize();
            if (!device.isRunning()) {
                device.start();
            }
        }
        world.drain(); // A full spool takes no step of the clock until it has room.
        world.devices.forEach(device -> device.clocks.synchronize());
        world.devices.forEach(device -> device.rowsPerTick = 1); // A restored gateway must hear from each.
        world.tick();
    }

    private Outcome check(FakeDevice device) {
        List<Row> rows = store.rows(device.name, FakeDevice.SENSOR);
        BitSet synced = device.synced.of(FakeDevice.SENSOR);
        List<Row> ofFile = store.rows(device.name, FakeDevice.FILE);
        BitSet missing = missingOf(rows, device.trueMillis.size());
        rows.forEach(row -> checkTime(device, row));
        int missingOfFile = missingOf(ofFile, device.fileRows).cardinality();
        assertTrue(missingOfFile == 0 || theme == Theme.RESTORED_GATEWAY, missingOfFile + " replayed rows are lost");

        long reported = store.lostRows(device.name);
        int lost = missing.cardinality() + missingOfFile;
        // A run may begin at the very moment of a restore. Those before it are then counted, and may still arrive.
        int late = lateOf(rows.stream().filter(row -> synced.get(row.id())).toList()) + lateOf(ofFile);
        assertTrue(late == 0 || theme == Theme.RESTORED_GATEWAY, late + " rows are out of order");
        boolean overtaken = late > 0 || (theme == Theme.RESTORED_GATEWAY && store.hasLateRun(device.name));
        assertTrue(overtaken || reported <= lost, () -> reported + " rows are counted as lost, of " + lost);
        missing.andNot(device.mayVanish);
        BitSet lostOfSynced = (BitSet) missing.clone();
        lostOfSynced.and(synced);
        long dropped = device.limits.whenFull() == WhenFull.DROP_OLDEST ? device.rowsDropped() : 0;
        assertTrue(
                lostOfSynced.cardinality() <= dropped
                        || theme == Theme.RESTORED_GATEWAY
                        || theme == Theme.DESTROYED_END,
                () -> lostOfSynced.cardinality() + " synced rows are lost, from row " + lostOfSynced.nextSetBit(0)
                        + ", and the policy dropped " + dropped);
        assertTrue(
                missing.cardinality() + missingOfFile <= reported,
                () -> missing.cardinality() + " rows are lost, from row " + missing.nextSetBit(0) + ", and "
                        + missingOfFile + " of the file. The gateway counts " + reported);
        long repaired =
                rows.stream().filter(row -> row.clock() == ClockState.REPAIRED).count();
        return new Outcome(rows.size(), missing.cardinality(), repaired, device.link.bytesSent());
    }

    /** Also asserts that no row is doubled. */
    private static BitSet missingOf(List<Row> rows, int taken) {
        BitSet missing = new BitSet();
        missing.set(0, taken);
        for (Row row : rows) {
            assertTrue(missing.get(row.id()), () -> row + " is doubled");
            missing.clear(row.id());
        }
        return missing;
    }

    private static int lateOf(List<Row> rows) {
        int late = 0;
        for (int i = 1; i < rows.size(); i++) {
            late += rows.get(i).id() < rows.get(i - 1).id() ? 1 : 0;
        }
        return late;
    }

    /** The clock has been set since the last boot, so that boot's rows must be right. Earlier ones must not lie. */
    private void checkTime(FakeDevice device, Row row) {
        long error = Math.abs(row.millis() - device.trueMillis.get(row.id()));
        // A restore may take a correction back, for a run that the agent is done with.
        if (row.id() >= device.firstRepairableRow() && theme != Theme.RESTORED_GATEWAY) {
            assertTrue(error < 500, () -> row + " is misdated by " + error + " ms");
        } else if (row.clock() == ClockState.UNVERIFIED) {
            assertTrue(error <= 48 * HOUR_MILLIS, () -> row + " is from 1970, and not flagged");
        } else if (row.clock() != ClockState.WRONG) {
            assertTrue(error <= ROUGH_MILLIS, () -> row + " is vouched for, and misdated by " + error + " ms");
        }
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
