package dev.pith.agent.sensor.fields;

import static dev.pith.io.record.RecordParser.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.agent.sensor.Readings;
import dev.pith.codec.frame.Limits;
import dev.pith.io.record.Field;
import dev.pith.io.text.NumberCell;
import dev.pith.io.text.NumberCell.Kind;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes rows of one input's entries: chooses each one's stream, and names and reads its values. For one thread. */
public final class Fields {
    private static final Logger LOG = LoggerFactory.getLogger(Fields.class);
    private static final int MAX_NOTED_TEXT_FIELDS = 32;

    /** What a stream's name has left beside its input's, which has up to 32 characters. */
    private static final int MAX_PART_BYTES = Limits.MAX_NAME_BYTES - 33;

    /** A radio also hears passers-by. Their streams give way to new ones after so long. */
    private static final long STREAM_IDLE_NANOS = TimeUnit.MINUTES.toNanos(10);

    private final FieldSettings settings;
    private final Advisor advisor;
    private final NumberCell cell = new NumberCell();
    private final Map<String, LearntStream> streams = new LinkedHashMap<>();
    private final Set<String> notedText = new HashSet<>();
    private long entries;
    private boolean keptAny;
    private boolean batches;

    // The entry at hand.
    private boolean understood;
    private @Nullable String problem;

    public Fields(FieldSettings settings) {
        this.settings = settings;
        this.advisor = new Advisor(settings);
    }

    static String join(String source, String name) {
        return source.isEmpty() || name.isEmpty() ? source + name : source + "." + name;
    }

    /** Gives the entry's row, if it has one. Returns false if nothing in it meant anything, and no fault says so. */
    public boolean accept(Entry entry, Readings out) {
        String source = settings.selection.sourceOf(entry);
        advisor.see(entry, source);
        problem = null;
        entries++;
        if (settings.selection.keeps(entry)) {
            keptAny = true;
            understood = entry.fields().isEmpty();
            write(entry, source, out);
        } else {
            understood = settings.selection.where().keySet().stream()
                    .allMatch(name -> entry.find(name).isPresent());
            adviseIfNoneKept(entries == 20, out);
        }
        advisor.review(out, entry.arrivedNanos(), entries == 1 && (!understood || out.isTrial()));
        if (problem != null) {
            out.fault(problem);
        }
        return understood || problem != null;
    }

    /** Says what could only be said at the end of a source. */
    public void finish(Readings out) {
        reportAbsent(out);
        adviseIfNoneKept(entries > 0, out);
    }

    /** Whether a field that the settings name has neither come nor been reported. */
    public boolean awaitsField() {
        return advisor.isWaiting();
    }

    /** Reports such fields, for a source that has fallen silent. */
    public void reportAbsent(Readings out) {
        advisor.review(out, 0, true);
    }

    /** If a field that the settings name has not come, words that say so. */
    public Optional<String> absence() {
        return advisor.absence();
    }

    /** Whether each element of an array on one line is a record of its own, given the fields of the first two. */
    public boolean standsAlone(List<Field> first, List<Field> second) {
        boolean named = first.stream()
                .map(Field::name)
                .anyMatch(name -> (settings.timeRequired && settings.isTime(name))
                        || settings.chosen.containsKey(name)
                        || settings.selection.names().anyMatch(name::equals));
        // Elements of one time or of several ids are sensors. Once they have been rows they stay so, as a batch may
        // have one.
        List<String> times = textsIn(first, settings::isTime);
        List<String> nextTimes = textsIn(second, settings::isTime);
        batches |= !times.isEmpty()
                && !nextTimes.isEmpty()
                && !times.equals(nextTimes)
                && textsIn(first, Advisor::identifies).equals(textsIn(second, Advisor::identifies));
        return (named || (batches && !times.isEmpty()))
                && settings.chosen.keySet().stream().noneMatch(name -> name.matches("\\d+\\..*"));
    }

    private static List<String> textsIn(List<Field> element, Predicate<String> names) {
        return element.stream()
                .filter(field -> names.test(field.name()))
                .map(Field::text)
                .toList();
    }

    /**
     * What a text holds. Programs do not group their thousands, so a lone comma is a decimal one, and several marks
     * make a version or a date. What they print in hexadecimal is an address.
     */
    public Kind kindOf(String text) {
        return settings.states.hasText(text) ? Kind.INTEGER : read(text);
    }

    private Kind read(String text) {
        boolean label = text.indexOf('.') != text.lastIndexOf('.')
                || text.indexOf(',') != text.lastIndexOf(',')
                || text.regionMatches(true, 0, "0x", 0, 2);
        return label ? Kind.TEXT : cell.read(text, text.indexOf('.') < 0);
    }

    private void write(Entry entry, String source, Readings out) {
        out.removeRefused(streams.keySet());
        List<String> key = settings.selection.streamOf(entry);
        String part = key.isEmpty() ? "" : key.stream().reduce("", Fields::join);
        LearntStream known = streams.get(part);
        LearntStream stream = known != null ? known : new LearntStream(key, settings, entry.arrivedNanos());
        if (!stream.key.equals(key)) {
            problem = "Two sources would share the stream " + quoted(part) + ", so the second is left out. Add a field "
                    + "to split.";
            return;
        }
        Field time = null;
        for (Field field : entry.fields()) {
            boolean mayBeTime = time == null && (entry.time().isEmpty() || settings.timeRequired);
            if (mayBeTime && (settings.isTime(field.name()) || settings.isTime(join(source, field.name())))) {
                time = field;
            } else if (!settings.selection.split().contains(field.name())
                    || settings.chosen.containsKey(field.name())) {
                put(stream, entry, source, field);
            }
        }
        if (stream.hasValues() && (known != null || admit(part, stream))) {
            out.stream(part);
            boolean timeAbsent = time == null && settings.timeRequired;
            stream.endRow(out, entry, source, time)
                    .ifPresent(cause ->
                            problem = timeAbsent ? cause + " " + absence().orElse("") : cause);
            advisor.considerSplit(entry, part, source, out);
        }
    }

    /** Settings name a field either with its source before it, or else for every source. */
    private void put(LearntStream stream, Entry entry, String source, Field field) {
        String local = entry.nameOf(field);
        String whole = source.isEmpty() ? local : join(source, field.name());
        String name = whole;
        String shortName = local;
        if (settings.chosen.containsKey(whole)) {
            name = settings.chosen.get(whole);
            shortName = name;
        } else if (settings.chosen.containsKey(local)) {
            shortName = settings.chosen.get(local);
            boolean endsInName = field.name().isEmpty() && source.endsWith("." + local);
            name = join(endsInName ? source.substring(0, source.lastIndexOf("." + local)) : source, shortName);
        } else if (settings.choosesFields()) {
            return;
        }
        Number value = valueOf(field.text(), name, settings.states.of(name, shortName, local), stream);
        if (value != null) {
            String written =
                    field.unit().isEmpty() && !settings.states.hasText(field.text()) ? cell.unit() : field.unit();
            String unit = settings.units.getOrDefault(name, settings.units.getOrDefault(shortName, written));
            stream.put(name, unit, written, value).ifPresent(cause -> problem = cause);
        }
    }

    /** Reads a number, a state, or a word such as ON or true. Null is for a mark for missing, and for other text. */
    private @Nullable Number valueOf(String text, String name, Map<String, Integer> states, LearntStream stream) {
        Integer state = states.isEmpty() ? null : states.get(States.plain(text));
        Kind kind = state != null ? Kind.INTEGER : read(text);
        boolean isText = kind == Kind.TEXT || (kind == Kind.BOOLEAN && !states.isEmpty());
        understood |= !isText;
        if (state != null) {
            return state.longValue();
        } else if (isText && (stream.has(name) || settings.choosesFields() || !states.isEmpty())) {
            problem = quoted(name) + " is " + quoted(text) + ", which has no number, so it is missing from its row. If "
                    + "that is a state, list it under states.";
        } else if (isText) {
            if (notedText.size() < MAX_NOTED_TEXT_FIELDS && notedText.add(quoted(name))) {
                LOG.info(
                        "The field {} holds text, such as {}, and is left out. To keep it, set states.",
                        quoted(name),
                        quoted(text));
            }
        } else if (kind == Kind.DOUBLE && Math.abs(cell.asDouble()) >= 0x1p63 && text.matches("-?\\d+")) {
            problem = quoted(name) + " is " + quoted(text) + ", which does not fit 64 bits, so it is left out.";
        } else if (kind == Kind.DOUBLE) {
            return cell.asDouble();
        } else if (kind != Kind.MISSING) {
            return cell.asLong();
        }
        return null;
    }

    private boolean admit(String part, LearntStream stream) {
        if (part.getBytes(UTF_8).length > MAX_PART_BYTES
                || part.codePoints()
                        .anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE)) {
            problem = quoted(part) + " cannot name a stream, so its row is left out. Split by another field.";
            return false;
        }
        if (streams.size() == Readings.MAX_STREAMS) {
            Map.Entry<String, LearntStream> quietest = streams.entrySet().stream()
                    .min(Comparator.comparingLong(other -> other.getValue().latestNanos() - stream.latestNanos()))
                    .orElseThrow();
            if (stream.latestNanos() - quietest.getValue().latestNanos() < STREAM_IDLE_NANOS) {
                problem = "There are more than " + Readings.MAX_STREAMS + " sources, so " + quoted(part)
                        + " is left out. Choose some with where.";
                return false;
            }
            streams.remove(quietest.getKey());
        }
        streams.put(part, stream);
        return true;
    }

    private void adviseIfNoneKept(boolean due, Readings out) {
        if (due && !keptAny) {
            out.advise("No record so far matches where. Check its values.");
        }
    }
}
