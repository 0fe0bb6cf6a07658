<?xml version="1.0" encoding="UTF-8"?>
<!-- The standard graftals. paint.py paints their textures, and docs/graftals.md explains the attributes. -->
<graftal-library version="1">
  <graftal name="fur" texture="fur.png" tint="surface" scale="0.165" cover="2.2"
    root="0.22" rise="-0.5" fade="yes" fade-range="0.45 0.85"
    size-variation="0.25" lean="8" mirror="no" tone-variation="0.02"/>

  <graftal name="tuft" texture="tuft.png" tint="surface" scale="0.5" cover="6"
    root="0.2" size-variation="0.25" lean="12" tone-variation="0.05"/>

  <graftal name="grass" texture="grass.png" tint="surface" scale="0.1" cover="0.5"
    root="0.08" rise="2" size-variation="0.4" lean="10" mirror="yes" tone-variation="0.08"/>

  <graftal name="leaf" texture="leaf.png" tint="grass" scale="0.26" cover="5"
    stance="facing" size-variation="0.2" lean="115" mirror="yes" tone-variation="0.2"/>

  <graftal name="needles" texture="needles.png" tint="surface" scale="0.26" cover="1.6"
    stance="facing" size-variation="0.2" lean="20" mirror="yes" tone-variation="0.1"/>

  <graftal name="blossom" texture="blossom.png" tint="none" scale="0.2" cover="1.5"
    stance="facing" size-variation="0.25" lean="180" mirror="yes" tone-variation="0.04"/>

  <graftal name="blade" tint="surface" scale="0.2" cover="4"
    root="0.1" size-variation="0.3" lean="15" mirror="yes" tone-variation="0.06">
    <spine draw="outlined" line-width="0.03">
      <point x="0" y="0" width="0.22"/>
      <point x="0" y="0.2" width="0.23"/>
      <point x="0.025" y="0.4" width="0.21"/>
      <point x="0.075" y="0.6" width="0.16"/>
      <point x="0.16" y="0.8" width="0.09"/>
      <point x="0.28" y="0.97" width="0"/>
    </spine>
  </graftal>
</graftal-library>
