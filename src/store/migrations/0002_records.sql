-- Small documents, in JSON unless their owner says otherwise: what was pushed, bookings, alerts.
CREATE TABLE records (
    scope TEXT NOT NULL,
    key   TEXT NOT NULL,
    value BYTEA NOT NULL,
    PRIMARY KEY (scope, key)
);

-- The last minute's requests to pass Culture, from every process.
CREATE TABLE requests (
    at BIGINT NOT NULL
);
