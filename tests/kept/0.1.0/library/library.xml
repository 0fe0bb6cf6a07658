<?xml version="1.0" encoding="UTF-8"?>
<graftal-library version="1">
  <graftal name="flame" texture="flame.png" scale="0.6" cover="0.5" stance="facing" tint="#e08020" x-painter="us"
    root="0.1" rise="0.5" fade="no" size-variation="0.2" tone-variation="0.1" lean="10" mirror="yes"/>
  <graftal name="thorn" scale="0.7" stance="standing" tint="surface" fade="yes" fade-range="0.7 0.9">
    <spine draw="outlined" line-width="0.05">
      <point x="0" y="0" width="0.4"/>
      <point x="0.2" y="0.95" width="0"/>
    </spine>
  </graftal>
  <graftal name="reed" tint="none">
    <spine draw="line"><point x="0" y="0" width="0.1"/><point x="0" y="1" width="0.1"/></spine>
  </graftal>
  <graftal name="wedge" tint="bark">
    <spine draw="filled"><point x="0" y="0" width="0.5"/><point x="0" y="1" width="0"/></spine>
  </graftal>
</graftal-library>
