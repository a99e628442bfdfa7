<?xml version="1.0" encoding="UTF-8"?>
<inventaire>
  <article ean="9782000000013">
    <titre>Marée basse</titre>
    <stock>3</stock>
    <prix type="HT">17.91</prix>
    <prix type="TTC">18.90</prix>
  </article>
  <article ean="9782000000020">
    <titre>Le Môle</titre>
    <stock>12</stock>
    <prix type="HT">7.11</prix>
    <prix type="TTC">7.50</prix>
  </article>
</inventaire>
