<?xml version="1.0" encoding="UTF-8"?>
<programme>
  <film id="0042">
    <titre>Le Gardien du môle</titre>
    <synopsis>Chaque nuit, le même bateau passe sans équipage.</synopsis>
    <affiche>https://example.org/affiches/gardien.jpg</affiche>
    <duree>105</duree>
    <seance id="1" debut="2038-03-13T20:30:00" salle="1" prix="8.50" places="120"/>
    <seance id="2" debut="2038-03-14T17:00:00" salle="2" prix="8.50" places="48"/>
  </film>
</programme>
