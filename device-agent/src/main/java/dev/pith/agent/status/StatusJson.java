package dev.pith.agent.status;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A JSON object, field by field. Jackson's generator would stay in the memory of an agent that was asked once. */
final class StatusJson {
    private final StringJoiner fields = new StringJoiner(",", "{", "}");

    /** @param value a text, a whole number, a truth value, another object, or a list of these */
    StatusJson put(String name, @Nullable Object value) {
        fields.add(text(name) + ":" + text(value));
        return this;
    }

    private static String text(@Nullable Object value) {
        if (value instanceof List<?> items) {
            StringJoiner array = new StringJoiner(",", "[", "]");
            items.forEach(item -> array.add(text(item)));
            return array.toString();
        }
        return value instanceof String words
                ? '"' + new String(JsonStringEncoder.getInstance().quoteAsString(words)) + '"'
                : String.valueOf(value);
    }

    @Override
    public String toString() {
        return fields.toString();
    }
}
