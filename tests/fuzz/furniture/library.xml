<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE graftal-library [<!ENTITY half "0.5">]>
<graftal-library version="1">
  <graftal name="dot" texture="dot.png" scale="&half;" cover="2" stance="facing" root="0.1" rise="1" fade="yes"
    fade-range="0.2 0.8" size-variation="0.3" lean="20" mirror="yes" tone-variation="0.1" tint="surface" x-note="a"/>
  <graftal name="thorn" tint="bark 50%">
    <spine draw="outlined" line-width="0.03">
      <point x="0" y="0" width="0.3"/>
      <point x="0.2" y="0.95" width="0"/>
    </spine>
  </graftal>
</graftal-library>
