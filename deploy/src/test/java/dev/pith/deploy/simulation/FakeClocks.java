package dev.pith.deploy.simulation;

import dev.pith.agent.clock.Clocks;

/** One board's clocks. The wall clock is the world's true time plus an error. */
final class FakeClocks implements Clocks {
    private final World world;
    private long bootNanos;
    private long boots;
    private long errorMillis;
    private long synchronizedMillis;

    FakeClocks(World world) {
        this.world = world;
        reboot();
    }

    void reboot() {
        bootNanos = world.nanos();
        boots++;
        synchronizedMillis = 0;
    }

    /** Steps the wall clock to the true time plus this error. */
    void setError(long millis) {
        errorMillis = millis;
    }

    void setTo1970() {
        errorMillis = -world.millis();
    }

    /** What NTP does. */
    void synchronize() {
        errorMillis = 0;
        synchronizedMillis = wallMillis();
    }

    @Override
    public long monotonicNanos() {
        return world.nanos() - bootNanos;
    }

    @Override
    public long wallMillis() {
        return world.millis() + errorMillis;
    }

    @Override
    public long lastSynchronizedMillis() {
        return synchronizedMillis;
    }

    @Override
    public long era() {
        return boots;
    }
}
