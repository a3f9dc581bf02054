package dev.pith.agent.sensor.kernel;

import dev.pith.agent.sensor.Scaling;
import dev.pith.agent.sensor.board.KernelFile;
import dev.pith.codec.frame.Channel;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;

/** One number that a kernel driver offers as a file, and the line that takes it to its unit. */
final class Attribute implements Closeable {
    private final String name;
    private final String unit;
    private final KernelFile file;
    private final BigDecimal step;
    private final BigDecimal offset;

    /** The most decimal places that the file has shown. The scaling is made for them. */
    private int places;

    private Scaling scaling;
    private long steps;

    /** An attribute whose value is {@code number * step + offset}. */
    Attribute(String name, String unit, Path path, BigDecimal step, BigDecimal offset) {
        this.name = name;
        this.unit = unit;
        this.file = new KernelFile(path);
        this.step = step;
        this.offset = offset;
        this.scaling = new Scaling(step, offset);
    }

    String name() {
        return name;
    }

    Channel channel() {
        return scaling.channel(name, unit);
    }

    /** Reads the file, and tells whether {@link #channel} has changed to hold more decimal places. */
    boolean read() throws IOException {
        file.refresh();
        long digits = file.nextNumber();
        boolean finer = file.places() > places;
        if (finer) {
            places = file.places();
            scaling = new Scaling(step.movePointLeft(places), offset);
        }
        for (int shown = file.places(); shown < places; shown++) {
            digits = Math.multiplyExact(digits, 10);
        }
        steps = scaling.steps(digits);
        return finer;
    }

    /** The value last read, in the channel's steps. */
    long steps() {
        return steps;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
