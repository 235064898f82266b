<?xml version="1.0" encoding="UTF-8"?>
<Solution>
  <MetaData>
    <SolutionName>NL6_K1 by Matchday</SolutionName>
    <InstanceName>NL6_K1</InstanceName>
    <Contributor>Matchday 0.1.0</Contributor>
    <ObjectiveValue infeasibility="0" objective="22881"/>
  </MetaData>
  <Games>
    <ScheduledMatch home="1" away="2" slot="0"/>
    <ScheduledMatch home="3" away="5" slot="0"/>
    <ScheduledMatch home="4" away="0" slot="0"/>
    <ScheduledMatch home="1" away="5" slot="1"/>
    <ScheduledMatch home="2" away="0" slot="1"/>
    <ScheduledMatch home="4" away="3" slot="1"/>
    <ScheduledMatch home="0" away="3" slot="2"/>
    <ScheduledMatch home="2" away="5" slot="2"/>
    <ScheduledMatch home="4" away="1" slot="2"/>
    <ScheduledMatch home="0" away="1" slot="3"/>
    <ScheduledMatch home="2" away="4" slot="3"/>
    <ScheduledMatch home="5" away="3" slot="3"/>
    <ScheduledMatch home="3" away="4" slot="4"/>
    <ScheduledMatch home="5" away="1" slot="4"/>
    <ScheduledMatch home="1" away="4" slot="5"/>
    <ScheduledMatch home="3" away="2" slot="5"/>
    <ScheduledMatch home="5" away="0" slot="5"/>
    <ScheduledMatch home="2" away="1" slot="6"/>
    <ScheduledMatch home="3" away="0" slot="6"/>
    <ScheduledMatch home="1" away="0" slot="7"/>
    <ScheduledMatch home="2" away="3" slot="7"/>
    <ScheduledMatch home="4" away="5" slot="7"/>
    <ScheduledMatch home="0" away="5" slot="8"/>
    <ScheduledMatch home="1" away="3" slot="8"/>
    <ScheduledMatch home="4" away="2" slot="8"/>
    <ScheduledMatch home="0" away="2" slot="9"/>
    <ScheduledMatch home="5" away="4" slot="9"/>
    <ScheduledMatch home="0" away="4" slot="10"/>
    <ScheduledMatch home="3" away="1" slot="10"/>
    <ScheduledMatch home="5" away="2" slot="10"/>
  </Games>
</Solution>
