package dev.pith.agent.sensor.fields;

import static dev.pith.io.record.RecordParser.quoted;

import dev.pith.agent.sensor.Readings;
import dev.pith.io.record.Field;
import dev.pith.io.settings.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Watches for two mistakes that give no error: settings that name a field which never comes, and a missing split. */
final class Advisor {
    /** A field may be absent from some records, so it gets this long unless it looks misspelt. */
    private static final int WAIT_RECORDS = 10;

    private static final long WAIT_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final int MAX_NAMES = 2048;

    private static final Pattern IDENTIFYING = Pattern.compile(
            "(?i:(?:.*[._ -])?(?:id|uid|mac|addr|address|serial|sn|eui|deveui|imei)|(?:sensor|device|node|station|probe|meter|inverter|logger)"
                    + "(?:[_ -]?(?:id|name))?|model|name|channel|location|room|host|hostname|source|tag|topic)");
    private static final Pattern COUNTS_MESSAGES =
            Pattern.compile("(?i).*(?:msg|message|packet|seq|req|event|trace).*|(?:entry|record|reading)[_ -]id");

    private final FieldSettings settings;
    private final Set<String> absent;

    /** What has been said of each absent field. */
    private final Map<String, String> reported = new HashMap<>();

    private final Set<String> seen = new LinkedHashSet<>();

    /** The first two values of each identifying field, by source and name. */
    private final Map<List<String>, List<String>> identities = new HashMap<>();

    private final Map<String, Boolean> identifying = new HashMap<>();
    private boolean splitAdvised;
    private long records;
    private long firstNanos;

    Advisor(FieldSettings settings) {
        this.settings = settings;
        this.absent = settings.expected();
    }

    /** Notes the names in an entry, with and without its source before them. */
    void see(Entry entry, String source) {
        firstNanos = records++ == 0 ? entry.arrivedNanos() : firstNanos;
        if (absent.isEmpty()) {
            return;
        }
        entry.tags().forEach(tag -> see(tag.name()));
        for (Field field : entry.fields()) {
            see(entry.nameOf(field));
            see(Fields.join(source, field.name()));
        }
    }

    /** Reports the absent fields whose time has come, and those that were only slow. */
    void review(Readings out, long nowNanos, boolean atOnce) {
        boolean due = atOnce || records >= WAIT_RECORDS || nowNanos - firstNanos >= WAIT_NANOS;
        if (absent.isEmpty() && reported.isEmpty()) {
            return;
        }
        for (String name : List.copyOf(reported.keySet())) {
            if (!absent.contains(name)) {
                out.retract(
                        String.valueOf(reported.remove(name)), "The field " + quoted(name) + " has come after all.");
            }
        }
        for (String name : absent) {
            if (records > 0 && !reported.containsKey(name) && (due || looksMisspelt(name))) {
                reported.put(name, describe(name));
                out.advise(describe(name));
            }
        }
    }

    boolean isWaiting() {
        return records > 0 && !reported.keySet().containsAll(absent);
    }

    /** What to say of the first field that has not come. */
    Optional<String> absence() {
        return absent.stream().filter(name -> records > 0).findFirst().map(this::describe);
    }

    /** Looks at an entry that gave a row, for a sign that the rows of its source are really those of several. */
    void considerSplit(Entry entry, String stream, String source, Readings out) {
        if (splitAdvised) {
            return;
        }
        List<String> names = new ArrayList<>();
        String examples = "";
        for (Field field : entry.fields()) {
            if (isIdentifying(field.name()) && !field.text().isEmpty() && identities.size() < MAX_NAMES) {
                List<String> key = List.of(stream, source, field.name());
                List<String> values = identities.computeIfAbsent(key, unused -> List.of(field.text()));
                String first = values.get(0);
                // 1 and then 2 may only be counting the messages, until 1 comes again.
                boolean differs = values.size() == 1 && !first.equals(field.text());
                if (differs && follows(first, field.text())) {
                    identities.put(key, List.of(first, field.text()));
                } else if (differs || (values.size() == 2 && first.equals(field.text()))) {
                    names.add(quoted(field.name()));
                    examples = examples.isEmpty()
                            ? quoted(first) + " and " + quoted(differs ? field.text() : values.get(1))
                            : examples;
                }
            }
        }
        splitAdvised = !names.isEmpty();
        if (splitAdvised) {
            List<String> split = Stream.concat(
                            settings.selection.split().stream().map(name -> quoted(name)), names.stream())
                    .toList();
            out.advise("The field " + names.get(0) + " seems to tell sources apart (" + examples + "), whose readings "
                    + "are mixed in one stream. Set split = " + split
                    + " for a stream each, or choose one with where.");
        }
    }

    private boolean isIdentifying(String name) {
        return (identifying.size() < MAX_NAMES || identifying.containsKey(name))
                && identifying.computeIfAbsent(
                        name,
                        unused ->
                                identifies(name) && !settings.selection.split().contains(name));
    }

    private static boolean follows(String first, String second) {
        return first.matches("\\d{1,18}") && second.equals(String.valueOf(Long.parseLong(first) + 1));
    }

    private void see(String name) {
        absent.removeIf(wanted -> wanted.equals(name) || (settings.isTime(wanted) && settings.isTime(name)));
        if (seen.size() < MAX_NAMES && !name.isEmpty()) {
            seen.add(name);
        }
    }

    private boolean looksMisspelt(String name) {
        Set<String> expected = settings.expected();
        return seen.stream().anyMatch(other -> !expected.contains(other) && Spelling.alike(name, other));
    }

    private String describe(String name) {
        // A path is often written without its first part.
        Optional<String> nearest = seen.stream()
                .filter(other -> other.endsWith("." + name))
                .findFirst()
                .or(() -> Spelling.nearest(name, seen));
        return "The field " + quoted(name) + " has not come."
                + nearest.map(other -> " The nearest that did is " + quoted(other) + ".")
                        .orElse("")
                + " Check its name in the settings.";
    }

    /** Whether a field of this name is likely to tell sources apart. */
    static boolean identifies(String name) {
        return IDENTIFYING.matcher(name).matches()
                && !COUNTS_MESSAGES.matcher(name).matches();
    }
}
