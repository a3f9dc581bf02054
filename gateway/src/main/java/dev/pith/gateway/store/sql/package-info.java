/** Connections, transactions and the schema, on SQLite and on PostgreSQL. Nothing here knows what the rows mean. */
@NullMarked
package dev.pith.gateway.store.sql;

import org.jspecify.annotations.NullMarked;
