-- Times are Unix milliseconds. A feed is named as its route is: 'stocks/12345678901234'.

CREATE TABLE feeds (
    feed      TEXT PRIMARY KEY,
    -- Moves on with every write to the feed, so that writers can tell that they were overtaken.
    revision  BIGINT NOT NULL,
    state     TEXT NOT NULL,
    pulled_at BIGINT
);

CREATE TABLE snapshots (
    feed       TEXT NOT NULL,
    number     BIGINT NOT NULL,
    cause      TEXT NOT NULL,
    is_upkeep  BIGINT NOT NULL,
    summary    TEXT NOT NULL,
    -- Set by a second transaction, once the first is known to be visible.
    visible_at BIGINT,
    PRIMARY KEY (feed, number)
);

-- Apart from snapshots, whose dates outlive them. Number 0 is the held read.
CREATE TABLE bodies (
    feed     TEXT NOT NULL,
    number   BIGINT NOT NULL,
    -- If set, this holds only what has changed since that snapshot.
    base     BIGINT,
    checksum BIGINT NOT NULL,
    body     BYTEA NOT NULL,
    PRIMARY KEY (feed, number)
);

CREATE TABLE reads (
    feed   TEXT NOT NULL,
    number BIGINT NOT NULL,
    record TEXT NOT NULL,
    -- Kept for the last read only.
    report TEXT,
    PRIMARY KEY (feed, number)
);
