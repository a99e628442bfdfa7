-- A body is cut into parts, since the driver and the database each copy what they are given.
-- The first part is in bodies, with the number of those that follow it here.
ALTER TABLE bodies ADD COLUMN parts BIGINT NOT NULL DEFAULT 0;

CREATE TABLE body_parts (
    feed     TEXT NOT NULL,
    number   BIGINT NOT NULL,
    part     BIGINT NOT NULL,
    checksum BIGINT NOT NULL,
    body     BYTEA NOT NULL,
    PRIMARY KEY (feed, number, part)
);
