package dev.pith.agent.sensor.fields;

import dev.pith.io.record.Field;
import dev.pith.io.settings.Settings;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Which records are kept, and the stream to which each goes.
 *
 * @param where for each of these fields, the values of which it must have one
 * @param split the tags and fields whose values name the stream
 * @param splitsByTags whether all tags do
 */
record Selection(Map<String, List<String>> where, List<String> split, boolean splitsByTags) {
    static Selection read(Settings table) {
        Map<String, List<String>> where = new LinkedHashMap<>();
        readWhere(table.table("where"), "", where);
        List<String> split = table.scalars("split");
        boolean flag = split.equals(List.of("true")) || split.equals(List.of("false"));
        return new Selection(where, flag ? List.of() : split, split.equals(List.of("true")));
    }

    private static void readWhere(Settings table, String prefix, Map<String, List<String>> where) {
        for (String key : table.keys()) {
            if (table.isTable(key)) {
                readWhere(table.table(key), prefix + key + ".", where);
            } else if (table.scalars(key).isEmpty()) {
                throw table.error(key, "lists no value, so nothing would be kept. Give one.");
            } else {
                where.put(prefix + key, table.scalars(key));
            }
        }
    }

    /** The fields that it looks at. */
    Stream<String> names() {
        return Stream.concat(where.keySet().stream(), split.stream());
    }

    boolean keeps(Entry entry) {
        return where.isEmpty()
                || where.entrySet().stream()
                        .allMatch(wanted -> entry.find(wanted.getKey())
                                .filter(text -> wanted.getValue().stream().anyMatch(value -> same(value, text)))
                                .isPresent());
    }

    /** The values that name the entry's stream, each of which is empty if the entry lacks it. */
    List<String> streamOf(Entry entry) {
        if (!splitsByTags && split.isEmpty()) {
            return List.of();
        }
        return splitsByTags
                ? entry.tags().stream().map(Field::text).toList()
                : split.stream().map(name -> entry.find(name).orElse("")).toList();
    }

    /** The tags that are left to tell the sources of one stream apart. */
    String sourceOf(Entry entry) {
        return entry.tags().isEmpty()
                ? ""
                : String.join(
                        ".",
                        entry.tags().stream()
                                .filter(tag -> !splitsByTags && !split.contains(tag.name()))
                                .map(Field::text)
                                .toList());
    }

    /** Numbers are compared as numbers, and truth values however Python or JSON spells them. */
    private static boolean same(String wanted, String text) {
        if (wanted.equals("true") || wanted.equals("false")) {
            return wanted.equalsIgnoreCase(text);
        }
        String number = "-?(0|[1-9]\\d{0,30})(\\.\\d{1,30})?";
        return wanted.equals(text)
                || (wanted.matches(number)
                        && text.matches(number)
                        && new BigDecimal(wanted).compareTo(new BigDecimal(text)) == 0);
    }
}
