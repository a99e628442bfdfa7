-- Each key has its own allowance, which is named by a digest of it.
ALTER TABLE requests ADD COLUMN allowance TEXT NOT NULL DEFAULT '';
