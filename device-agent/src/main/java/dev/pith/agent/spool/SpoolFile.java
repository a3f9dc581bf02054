package dev.pith.agent.spool;

import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One file of a run's records. Every stream starts a segment in it, so it decodes without the files before. All that
 * describes it is in its name, which damage to its contents cannot reach.
 */
final class SpoolFile {
    static final int VERSION = 1;
    static final String SUFFIX = ".v" + VERSION;

    private static final Pattern VERSIONED = Pattern.compile("(?:ledger|frames)-.*\\.v(\\d{1,9})");
    private static final Pattern NAME =
            Pattern.compile("frames-(\\d{1,15})-([0-9a-f]{12})-(\\d{1,15})-(\\d{1,15})" + Pattern.quote(SUFFIX));

    final long ordinal;
    final long run;
    final long firstIndex;
    final long rowsBefore;
    final String name;
    long length;

    /** How much of it is on the disk. The rest is held in memory. */
    long storedLength;

    byte[] held = {};

    // Where its frames end, or at the latest.
    long endIndex;
    long endRows;

    /** Damage before this offset has been counted. */
    long checkedThrough;

    SpoolFile(long ordinal, long run, long firstIndex, long rowsBefore) {
        this.ordinal = ordinal;
        this.run = run;
        this.firstIndex = firstIndex;
        this.rowsBefore = rowsBefore;
        endAt(firstIndex, rowsBefore);
        this.name = "frames-" + padded(Long.toString(ordinal), 8) + "-" + padded(Long.toHexString(run), 12) + "-"
                + padded(Long.toString(firstIndex), 12) + "-" + rowsBefore + SUFFIX;
    }

    /** {@code String.format} would load Java's locales to pad a number. */
    private static String padded(String digits, int width) {
        return "0".repeat(Math.max(0, width - digits.length())) + digits;
    }

    void endAt(long index, long rows) {
        endIndex = index;
        endRows = rows;
    }

    int heldLength() {
        return (int) (length - storedLength);
    }

    void hold(byte[] records, int count) {
        if (held.length < heldLength() + count) {
            held = Arrays.copyOf(held, Math.max(heldLength() + count, held.length + held.length / 2));
        }
        System.arraycopy(records, 0, held, heldLength(), count);
        length += count;
    }

    /** Lets go of the first held bytes, which have just been stored. */
    void release(int count) {
        held = Arrays.copyOfRange(held, count, count + heldLength());
    }

    /** Reads a range that lies within the file, wherever its bytes are. */
    void read(Disk disk, long position, byte[] target, int count) throws IOException {
        int stored = (int) Math.max(0, Math.min(count, storedLength - position));
        if (stored > 0) {
            disk.read(name, position, target, stored);
        }
        if (stored < count) {
            System.arraycopy(held, (int) (position + stored - storedLength), target, stored, count - stored);
        }
    }

    /** Empty for a file that does not hold frames. */
    static Optional<SpoolFile> parse(String name) {
        Matcher versioned = VERSIONED.matcher(name);
        if (versioned.matches() && Integer.parseInt(versioned.group(1)) > VERSION) {
            throw new UserException("The spool holds " + name + ", which a newer Pith wrote. This one reads version "
                    + VERSION + ". Upgrade it, or give it another state folder.");
        }
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()) {
            return Optional.empty();
        }
        return Optional.of(new SpoolFile(
                        Long.parseLong(parts.group(1)),
                        Long.parseLong(parts.group(2), 16),
                        Long.parseLong(parts.group(3)),
                        Long.parseLong(parts.group(4))))
                .filter(file -> file.name.equals(name));
    }
}
