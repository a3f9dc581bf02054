package dev.pith.agent.sensor.fields;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.pith.agent.sensor.Readings;
import java.io.IOException;

/** Flattens JSON into fields: {@code {"ENERGY": {"Power": [3, 4]}}} has ENERGY.Power.0 and ENERGY.Power.1. */
public final class JsonFields {
    private static final int MAX_DEPTH = 16;

    /** Python prints a dictionary with single quotes, and writes NaN into JSON. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .build();

    private JsonFields() {}

    public static boolean looksLikeJson(String text) {
        return text.startsWith("{") || text.startsWith("[");
    }

    /** Gives one row for a document, with a prefix before each name, or else a fault and none of its values. */
    public static void read(String text, String prefix, Fields fields, Readings out, long arrivedNanos) {
        try (JsonParser trial = JSON.createParser(text);
                JsonParser parser = JSON.createParser(text)) {
            // The trial keeps a damaged document from adding channels.
            trial.nextToken();
            if (trial.skipChildren().nextToken() != null) {
                throw new IOException("More follows the document.");
            }
            parser.nextToken();
            flatten(parser, prefix, fields);
            fields.endRow(out, arrivedNanos);
        } catch (IOException e) {
            fields.clear();
            out.fault(Fields.quoted(text) + " is left out: it is not one JSON document of up to " + MAX_DEPTH
                    + " levels. In Python, print json.dumps(...).");
        }
    }

    private static void flatten(JsonParser parser, String path, Fields fields) throws IOException {
        String prefix = path.isEmpty() ? "" : path + ".";
        switch (parser.currentToken()) {
            case START_OBJECT -> {
                for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                    parser.nextToken();
                    flatten(parser, prefix + key, fields);
                }
            }
            case START_ARRAY -> {
                for (int index = 0; parser.nextToken() != JsonToken.END_ARRAY; index++) {
                    flatten(parser, prefix + index, fields);
                }
            }
            case VALUE_NULL -> fields.put(path, "");
            default -> fields.put(path, parser.getText().strip());
        }
    }
}
