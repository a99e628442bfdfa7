-- A made-up till's database, for SQLite, PostgreSQL or MariaDB.
CREATE TABLE articles (gencod CHAR(13), titre VARCHAR(200), en_rayon INTEGER, reserves INTEGER, pv NUMERIC(8, 2));
INSERT INTO articles VALUES
    ('9782000000013', 'Marée basse', 4, 1, 18.90),
    ('9782000000020', 'Le Môle', 12, 0, 7.50);
