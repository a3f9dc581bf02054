package dev.pith.gateway.store;

import dev.pith.gateway.query.StoreException;

/** Stored bytes fail their checks. Unlike the failures of a database, this does not pass. */
final class DamagedBlockException extends Exception {
    private static final long serialVersionUID = 1L;

    DamagedBlockException(Block block, Exception cause) {
        super(
                "The stored rows " + block.firstRow() + " to " + (block.endRow() - 1) + " of stream "
                        + block.schema().name() + " from " + block.sender()
                        + " are damaged. Restore a backup, or ask for a range without them.",
                cause);
    }

    StoreException unchecked() {
        return new StoreException(String.valueOf(getMessage()), this);
    }
}
