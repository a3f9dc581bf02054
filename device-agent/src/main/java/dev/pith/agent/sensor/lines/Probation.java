package dev.pith.agent.sensor.lines;

import dev.pith.io.record.FieldRecord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Tells readings from text that only looks like them: "Sensors found: 2" in a banner, or what is left of a line that
 * was cut. Readings come again, so a record with new names is held until another like it has come.
 */
final class Probation {
    private static final int MAX_HELD = 256;
    private static final int MAX_BELIEVED = 4096;

    /** The boot ROM of an ESP32 prints several lines of one form. */
    private static final Pattern BOOT_ROM =
            Pattern.compile("(?:rst|load|clk_drv):0x.*|configsip: .*|mode:[DQ](?:IO|OUT),.*");

    /** A record that never changes, such as "motion:1", is believed when it has come so often amid readings alone. */
    private static final int TIMES_AMID_READINGS = 2;

    private static final int TIMES_BEFORE_ADVICE = 5;

    private record Held(FieldRecord record, long passedBefore, int times, List<FieldRecord> amidReadings) {}

    /** By their names. */
    private final Map<List<String>, Held> held = new LinkedHashMap<>();

    private final Set<String> believed = new HashSet<>();

    /** The names of what has been held since the last reading. */
    private final Set<List<String>> sinceReading = new HashSet<>();

    private boolean textSinceReading = true;
    private long forms;
    private long passed;

    static boolean isBootRom(String line) {
        return BOOT_ROM.matcher(line).matches();
    }

    /** Notes a reading of any kind. */
    void notePassed() {
        passed++;
        for (List<String> names : sinceReading) {
            Held each = held.get(names);
            if (each != null && !textSinceReading) {
                each.amidReadings.add(each.record);
            }
        }
        sinceReading.clear();
        textSinceReading = false;
    }

    /** Notes a line that is no record, as a banner has them. */
    void noteText() {
        textSinceReading = true;
    }

    /** Whether this record, which was just held, has now been held so often that the user should hear of it. */
    boolean hasJustBecomeSuspect(FieldRecord record) {
        Held like = held.get(namesOf(record));
        return like != null && like.times == TIMES_BEFORE_ADVICE;
    }

    /**
     * The records to believe now, oldest first.
     *
     * @param trusted whether this one is to be believed in any case
     * @param mayBeCut whether even a known name in it may be the end of a longer one
     */
    List<FieldRecord> offer(FieldRecord record, boolean trusted, boolean mayBeCut) {
        List<String> names = namesOf(record);
        Held like = held.remove(names);
        // After a reset a banner comes again, word for word, with more than one round of readings between.
        boolean repeats =
                like != null && (!like.record.fields().equals(record.fields()) || passed - like.passedBefore <= forms);
        boolean seldom = like != null && like.amidReadings.size() >= TIMES_AMID_READINGS;
        if (trusted || repeats || seldom || (believed.containsAll(names) && !mayBeCut)) {
            if (believed.size() < MAX_BELIEVED && believed.addAll(names)) {
                forms++;
            }
            passed -= like == null ? 0 : 1; // The one that was held belongs to the round before.
            return like == null
                    ? List.of(record)
                    : Stream.concat(
                                    Stream.concat(like.amidReadings.stream(), Stream.of(like.record))
                                            .distinct(),
                                    Stream.of(record))
                            .toList();
        }
        if (held.size() == MAX_HELD) {
            List<String> oldest = held.keySet().iterator().next();
            held.remove(oldest);
            sinceReading.remove(oldest);
        }
        held.put(
                names,
                like == null
                        ? new Held(record, passed, 1, new ArrayList<>())
                        : new Held(record, like.passedBefore, like.times + 1, like.amidReadings));
        sinceReading.add(names);
        return List.of();
    }

    /** Gives up all that it holds. */
    List<FieldRecord> release() {
        List<FieldRecord> all = new ArrayList<>();
        held.values().forEach(each -> all.add(each.record));
        held.clear();
        return all;
    }

    /** A unit counts, since noise after half a number passes for one. */
    private static List<String> namesOf(FieldRecord record) {
        return record.fields().stream()
                .map(field -> record.source() + " " + field.name() + " " + field.unit())
                .toList();
    }
}
