-- A long body is cut into parts. The first is in bodies, which names and counts the others.
ALTER TABLE bodies ADD COLUMN batch BIGINT NOT NULL DEFAULT 0;
ALTER TABLE bodies ADD COLUMN parts BIGINT NOT NULL DEFAULT 0;

CREATE TABLE body_parts (
    feed     TEXT NOT NULL,
    -- Drawn by lot, for each try at a commit.
    batch    BIGINT NOT NULL,
    number   BIGINT NOT NULL,
    part     BIGINT NOT NULL,
    -- The feed's, as that try had seen it.
    revision BIGINT NOT NULL,
    checksum BIGINT NOT NULL,
    body     BYTEA NOT NULL,
    PRIMARY KEY (feed, batch, number, part)
);
