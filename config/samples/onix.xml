<?xml version="1.0" encoding="UTF-8"?>
<ONIXMessage release="3.0">
  <Header>
    <DefaultCurrencyCode>EUR</DefaultCurrencyCode>
  </Header>
  <Product>
    <ProductIdentifier>
      <ProductIDType>03</ProductIDType>
      <IDValue>9782000000037</IDValue>
    </ProductIdentifier>
    <ProductSupply>
      <SupplyDetail>
        <ProductAvailability>21</ProductAvailability>
        <Price>
          <PriceType>04</PriceType>
          <PriceAmount>39.00</PriceAmount>
        </Price>
      </SupplyDetail>
    </ProductSupply>
  </Product>
</ONIXMessage>
