package dev.pith.io.csv.records;

import dev.pith.io.record.RecordParser;
import dev.pith.io.text.LineReader;
import java.io.IOException;

/** Passes on only the first array of objects in a JSON document, which may then be of any length. */
final class InnerArray {
    private boolean inString;
    private boolean escaped;
    private boolean afterBracket;
    private boolean ended;
    private boolean another;

    /** Above 0 inside the array. */
    private int depth;

    /** Whether there is such an array within the length of one record. */
    static boolean beginsEarly(LineReader lines) throws IOException {
        InnerArray array = new InnerArray();
        int length = 0;
        for (String line = lines.next(); line != null; line = lines.next()) {
            length += line.length() + 1;
            if (!array.filter(line).isEmpty()) {
                return true;
            }
            if (length > RecordParser.MAX_RECORD_CHARS) {
                break;
            }
        }
        return false;
    }

    /** Whether a further array of objects has begun. */
    boolean hasAnother() {
        return another;
    }

    /** The part of the next text that lies in the array. */
    String filter(String text) {
        StringBuilder kept = new StringBuilder();
        for (int at = 0; at < text.length() && !another; at++) {
            char c = text.charAt(at);
            if (depth == 0 && afterBracket && c == '{') {
                if (ended) {
                    another = true;
                    break;
                }
                kept.append('[');
                depth = 1;
            }
            if (depth > 0) {
                kept.append(c);
            }
            if (inString) {
                inString = escaped || c != '"';
                escaped = !escaped && c == '\\';
            } else if (!Character.isWhitespace(c)) {
                inString = c == '"';
                afterBracket = c == '[';
                if (depth > 0 && (c == '[' || c == '{')) {
                    depth++;
                } else if (depth > 0 && (c == ']' || c == '}')) {
                    ended = --depth == 0;
                }
            }
        }
        return kept.toString();
    }
}
