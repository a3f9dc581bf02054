package dev.pith.deploy.simulation;

import dev.pith.agent.spool.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** A folder in memory that keeps no more of a promise than {@link Disk} makes. */
final class FakeDisk implements Disk {
    /** The end of the process, in the middle of whatever it was doing. */
    static final class Crash extends Error {
        private static final long serialVersionUID = 1L;
    }

    private record Overwritten(int position, ByteBuffer before) {}

    private static final class File {
        final Deque<Overwritten> unsynced = new ArrayDeque<>();
        byte[] bytes = {};
        int length;

        /** Negative until the first sync, before which even the name may be lost. */
        int syncedLength = -1;

        /** The end of the last write that worked. What a failed attempt has left beyond it may yet be overwritten. */
        int writtenLength = Integer.MAX_VALUE;
    }

    long capacity = Long.MAX_VALUE;
    double errorRate;
    boolean readOnly;
    boolean undeletes = true;
    BiConsumer<String, ByteBuffer> onSync = (name, contents) -> {};

    long syncs;
    long bytesWritten;

    /** Changes that failed, other than writes of frames that found no space. */
    long faults;

    private final Random random;
    private final Map<String, File> files = new TreeMap<>();
    private final Map<String, File> deleted = new TreeMap<>();
    private int changesUntilCrash;

    FakeDisk(Random random) {
        this.random = random;
    }

    /** Crashes instead of making the change with this number, counted from 1. Zero calls it off. */
    void crashAtChange(int number) {
        changesUntilCrash = number;
    }

    /** Keeps, undoes or tears each write that was not synced, and brings back some deleted files. */
    void cutPower() {
        deleted.forEach((name, file) -> {
            if (undeletes && random.nextBoolean()) {
                files.putIfAbsent(name, file);
            }
        });
        deleted.clear();
        files.values().removeIf(file -> file.syncedLength < 0 && random.nextBoolean());
        for (File file : files.values()) {
            while (!file.unsynced.isEmpty()) {
                tear(file, file.unsynced.pop());
            }
            if (random.nextBoolean()) {
                file.length = random.nextInt(Math.max(0, file.syncedLength), file.length + 1);
            }
            file.syncedLength = file.length;
        }
    }

    byte[] contents(String name) {
        return Arrays.copyOf(files.get(name).bytes, files.get(name).length);
    }

    /** Replaces a file behind the agent's back. */
    void put(String name, byte[] contents) {
        File file = new File();
        file.bytes = contents.clone();
        file.length = contents.length;
        file.syncedLength = contents.length;
        files.put(name, file);
    }

    void copyFrom(FakeDisk original) {
        original.files.keySet().forEach(name -> put(name, original.contents(name)));
    }

    /** Becomes a copy of another disk, as when a card is written from an image. */
    void replaceWith(FakeDisk image) {
        files.clear();
        deleted.clear();
        copyFrom(image);
    }

    FakeDisk image() {
        FakeDisk image = new FakeDisk(random);
        image.copyFrom(this);
        return image;
    }

    Optional<String> newestFrames() {
        return files.keySet().stream()
                .filter(name -> name.startsWith("frames-"))
                .reduce((older, newer) -> newer);
    }

    long usedBytes() {
        return files.values().stream().mapToLong(file -> file.length).sum();
    }

    @Override
    public Map<String, Long> list() {
        Map<String, Long> lengths = new TreeMap<>();
        files.forEach((name, file) -> lengths.put(name, (long) file.length));
        return lengths;
    }

    @Override
    public void read(String name, long position, byte[] target, int length) {
        Arrays.fill(target, 0, length, (byte) 0);
        File file = files.get(name);
        if (file != null && position < file.length) {
            System.arraycopy(file.bytes, (int) position, target, 0, (int) Math.min(length, file.length - position));
        }
    }

    @Override
    public void write(String name, long position, byte[] source, int length) throws IOException {
        change();
        requireWritable();
        File file = files.computeIfAbsent(name, created -> new File());
        int at = (int) position;
        int written = (int) Math.min(length, Math.min(freeBytes(), at + length) + file.length - at);
        if (written < 0) {
            faults++;
            throw new IOException("No space left on device");
        }
        boolean fails = random.nextDouble() < errorRate;
        written = fails ? random.nextInt(written + 1) : written;
        if (file.bytes.length < at + written) {
            file.bytes = Arrays.copyOf(file.bytes, 2 * (at + written));
        }
        file.unsynced.push(new Overwritten(at, ByteBuffer.wrap(Arrays.copyOfRange(file.bytes, at, at + written))));
        System.arraycopy(source, 0, file.bytes, at, written);
        file.length = Math.max(file.length, at + written);
        bytesWritten += written;
        if (fails || written < length) {
            faults += fails || !name.startsWith("frames-") ? 1 : 0;
            throw new IOException(fails ? "Input/output error" : "No space left on device");
        }
        file.writtenLength = at + length;
    }

    @Override
    public void sync(String name) throws IOException {
        change();
        if (random.nextDouble() < errorRate) {
            faults++;
            throw new IOException("Input/output error");
        }
        File file = files.get(name);
        if (file.syncedLength < 0) {
            deleted.clear(); // The folder is synced with a new name.
        }
        file.unsynced.clear();
        file.syncedLength = file.length;
        syncs++;
        onSync.accept(name, ByteBuffer.wrap(file.bytes, 0, Math.min(file.length, file.writtenLength)));
    }

    @Override
    public void delete(String name) throws IOException {
        change();
        requireWritable();
        File file = files.remove(name);
        if (file != null) {
            deleted.put(name, file);
        }
    }

    @Override
    public long freeBytes() {
        return capacity == Long.MAX_VALUE ? capacity : Math.max(0, capacity - usedBytes());
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    @Override
    public void close() {}

    private void requireWritable() throws IOException {
        if (readOnly) {
            faults++;
            throw new IOException("Read-only file system");
        }
    }

    private void change() {
        if (changesUntilCrash > 0 && --changesUntilCrash == 0) {
            throw new Crash();
        }
    }

    private void tear(File file, Overwritten write) {
        int length = write.before().capacity();
        int from = random.nextBoolean() ? 0 : random.nextInt(length + 1);
        int to = random.nextBoolean() ? length : random.nextInt(from, length + 1);
        if (random.nextInt(4) == 0) {
            random.nextBytes(write.before().array());
        }
        if (random.nextInt(4) > 0) {
            write.before().get(from, file.bytes, write.position() + from, to - from);
        }
    }
}
