<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:g="http://base.google.com/ns/1.0">
  <channel>
    <title>Librairie du Port</title>
    <item>
      <title>Marée basse</title>
      <g:gtin>9782000000013</g:gtin>
      <g:price>18.90 EUR</g:price>
      <g:availability>in_stock</g:availability>
    </item>
    <item>
      <title>Le Môle</title>
      <g:gtin>9782000000020</g:gtin>
      <g:price>7.50 EUR</g:price>
      <g:availability>out_of_stock</g:availability>
    </item>
  </channel>
</rss>
