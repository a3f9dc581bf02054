package dev.pith.agent.spool;

import dev.pith.io.cli.UserException;
import java.util.Locale;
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

    /** Damage before this offset has been counted. */
    long checkedThrough;

    SpoolFile(long ordinal, long run, long firstIndex, long rowsBefore) {
        this.ordinal = ordinal;
        this.run = run;
        this.firstIndex = firstIndex;
        this.rowsBefore = rowsBefore;
        this.name = String.format(
                Locale.ROOT, "frames-%08d-%012x-%012d-%d%s", ordinal, run, firstIndex, rowsBefore, SUFFIX);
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
