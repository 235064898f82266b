<?xml version="1.0" encoding="UTF-8"?>
<Solution>
  <MetaData>
    <SolutionName>MLB_DIV1 by Matchday</SolutionName>
    <InstanceName>MLB_DIV1</InstanceName>
    <Contributor>Matchday 0.1.0</Contributor>
    <ObjectiveValue infeasibility="0" objective="52811"/>
  </MetaData>
  <Games>
    <ScheduledMatch home="3" away="2" slot="0"/>
    <ScheduledMatch home="4" away="0" slot="0"/>
    <ScheduledMatch home="5" away="1" slot="0"/>
    <ScheduledMatch home="1" away="0" slot="1"/>
    <ScheduledMatch home="3" away="4" slot="1"/>
    <ScheduledMatch home="5" away="2" slot="1"/>
    <ScheduledMatch home="0" away="4" slot="2"/>
    <ScheduledMatch home="1" away="2" slot="2"/>
    <ScheduledMatch home="5" away="3" slot="2"/>
    <ScheduledMatch home="0" away="5" slot="3"/>
    <ScheduledMatch home="1" away="3" slot="3"/>
    <ScheduledMatch home="2" away="4" slot="3"/>
    <ScheduledMatch home="0" away="1" slot="4"/>
    <ScheduledMatch home="2" away="5" slot="4"/>
    <ScheduledMatch home="4" away="3" slot="4"/>
    <ScheduledMatch home="2" away="1" slot="5"/>
    <ScheduledMatch home="3" away="5" slot="5"/>
    <ScheduledMatch home="4" away="0" slot="5"/>
    <ScheduledMatch home="3" away="0" slot="6"/>
    <ScheduledMatch home="4" away="2" slot="6"/>
    <ScheduledMatch home="5" away="1" slot="6"/>
    <ScheduledMatch home="1" away="4" slot="7"/>
    <ScheduledMatch home="3" away="2" slot="7"/>
    <ScheduledMatch home="5" away="0" slot="7"/>
    <ScheduledMatch home="0" away="3" slot="8"/>
    <ScheduledMatch home="1" away="2" slot="8"/>
    <ScheduledMatch home="5" away="4" slot="8"/>
    <ScheduledMatch home="0" away="5" slot="9"/>
    <ScheduledMatch home="1" away="4" slot="9"/>
    <ScheduledMatch home="2" away="3" slot="9"/>
    <ScheduledMatch home="0" away="3" slot="10"/>
    <ScheduledMatch home="2" away="1" slot="10"/>
    <ScheduledMatch home="4" away="5" slot="10"/>
    <ScheduledMatch home="2" away="0" slot="11"/>
    <ScheduledMatch home="3" away="5" slot="11"/>
    <ScheduledMatch home="4" away="1" slot="11"/>
    <ScheduledMatch home="3" away="1" slot="12"/>
    <ScheduledMatch home="4" away="0" slot="12"/>
    <ScheduledMatch home="5" away="2" slot="12"/>
    <ScheduledMatch home="1" away="5" slot="13"/>
    <ScheduledMatch home="2" away="4" slot="13"/>
    <ScheduledMatch home="3" away="0" slot="13"/>
    <ScheduledMatch home="0" away="1" slot="14"/>
    <ScheduledMatch home="2" away="5" slot="14"/>
    <ScheduledMatch home="4" away="3" slot="14"/>
    <ScheduledMatch home="0" away="2" slot="15"/>
    <ScheduledMatch home="3" away="5" slot="15"/>
    <ScheduledMatch home="4" away="1" slot="15"/>
    <ScheduledMatch home="1" away="0" slot="16"/>
    <ScheduledMatch home="3" away="4" slot="16"/>
    <ScheduledMatch home="5" away="2" slot="16"/>
    <ScheduledMatch home="1" away="3" slot="17"/>
    <ScheduledMatch home="2" away="4" slot="17"/>
    <ScheduledMatch home="5" away="0" slot="17"/>
    <ScheduledMatch home="0" away="4" slot="18"/>
    <ScheduledMatch home="2" away="3" slot="18"/>
    <ScheduledMatch home="5" away="1" slot="18"/>
    <ScheduledMatch home="0" away="3" slot="19"/>
    <ScheduledMatch home="2" away="5" slot="19"/>
    <ScheduledMatch home="4" away="1" slot="19"/>
    <ScheduledMatch home="0" away="5" slot="20"/>
    <ScheduledMatch home="3" away="1" slot="20"/>
    <ScheduledMatch home="4" away="2" slot="20"/>
    <ScheduledMatch home="1" away="0" slot="21"/>
    <ScheduledMatch home="3" away="2" slot="21"/>
    <ScheduledMatch home="4" away="5" slot="21"/>
    <ScheduledMatch home="1" away="2" slot="22"/>
    <ScheduledMatch home="3" away="4" slot="22"/>
    <ScheduledMatch home="5" away="0" slot="22"/>
    <ScheduledMatch home="1" away="4" slot="23"/>
    <ScheduledMatch home="2" away="0" slot="23"/>
    <ScheduledMatch home="5" away="3" slot="23"/>
    <ScheduledMatch home="0" away="1" slot="24"/>
    <ScheduledMatch home="2" away="3" slot="24"/>
    <ScheduledMatch home="5" away="4" slot="24"/>
    <ScheduledMatch home="0" away="2" slot="25"/>
    <ScheduledMatch home="1" away="5" slot="25"/>
    <ScheduledMatch home="4" away="3" slot="25"/>
  </Games>
</Solution>
