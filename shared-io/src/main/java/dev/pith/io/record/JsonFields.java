package dev.pith.io.record;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.pith.io.text.NonFinite;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Flattens JSON into fields: {@code {"ENERGY": {"Power": [3, 4]}}} has ENERGY.Power.0 and ENERGY.Power.1. */
final class JsonFields {
    static final String NOT_JSON = "it is not JSON. In Python, print json.dumps(...).";

    private static final int MAX_DEPTH = 16;
    private static final int MAX_FIELDS = 1 << 15;

    /** Each field repeats the keys above it, so a longer name is cut. It could name no channel in any case. */
    private static final int MAX_NAME_CHARS = 200;

    /** Python prints a dictionary with single quotes, and firmware puts its JSON together with printf. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_SINGLE_QUOTES,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_LEADING_ZEROS_FOR_NUMBERS,
                    JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS,
                    JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();

    /** A document may be sound, but is more than is read. */
    static final class LimitException extends IOException {
        private static final long serialVersionUID = 1L;

        LimitException(String message) {
            super(message);
        }
    }

    private JsonFields() {}

    /** The fields of one document. A failure's message says why it is left out, and begins with "it". */
    static List<Field> of(String document) throws IOException {
        List<Field> fields = new ArrayList<>();
        try (JsonParser parser = JSON.createParser(document)) {
            parser.nextToken();
            flatten(parser, "", 0, fields);
        } catch (JsonProcessingException e) {
            throw new IOException(NOT_JSON, e);
        }
        return fields;
    }

    private static void flatten(JsonParser parser, String path, int depth, List<Field> fields) throws IOException {
        if (depth > MAX_DEPTH || fields.size() == MAX_FIELDS) {
            throw new LimitException("it has more than " + MAX_DEPTH + " levels or " + MAX_FIELDS + " values.");
        }
        String name = path.length() > MAX_NAME_CHARS ? path.substring(0, MAX_NAME_CHARS) : path;
        String prefix = name.isEmpty() ? "" : name + ".";
        switch (parser.currentToken()) {
            case START_OBJECT -> {
                for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                    parser.nextToken();
                    flatten(parser, prefix + key, depth + 1, fields);
                }
            }
            case START_ARRAY -> {
                for (int index = 0; parser.nextToken() != JsonToken.END_ARRAY; index++) {
                    flatten(parser, prefix + index, depth + 1, fields);
                }
            }
            case VALUE_NULL -> fields.add(new Field(name, ""));
            case VALUE_STRING ->
                fields.add(new Field(name, NonFinite.normalize(parser.getText().strip())));
            default -> fields.add(new Field(name, parser.getText()));
        }
    }
}
