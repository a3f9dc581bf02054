package dev.pith.io.csv;

/** The order of day, month and year in a date such as 01/02/03. */
enum DateOrder {
    DMY("day first"),
    MDY("month first"),
    YMD("year first");

    private final String words;

    DateOrder(String words) {
        this.words = words;
    }

    String words() {
        return words;
    }
}
