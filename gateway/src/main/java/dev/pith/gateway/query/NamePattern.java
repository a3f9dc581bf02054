package dev.pith.gateway.query;

/** A pattern of names, where {@code *} stands for any characters and {@code ?} for one. */
public record NamePattern(String text) {
    public boolean matches(String name) {
        // Only the last star is ever tried again, so no pattern takes more than the two lengths' product.
        int at = 0;
        int star = -1;
        int starEnd = 0;
        for (int i = 0; i < name.length(); ) {
            char wanted = at < text.length() ? text.charAt(at) : 0;
            if (wanted == '*') {
                star = at++;
                starEnd = i;
            } else if (wanted == '?' || wanted == name.charAt(i)) {
                at++;
                i++;
            } else if (star >= 0) {
                at = star + 1;
                i = ++starEnd;
            } else {
                return false;
            }
        }
        return text.substring(at).chars().allMatch(c -> c == '*');
    }
}
