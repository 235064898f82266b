<?xml version="1.0" encoding="UTF-8"?>
<Solution>
  <MetaData>
    <SolutionName>EnglishFootball_2003 by Matchday</SolutionName>
    <InstanceName>EnglishFootball_2003</InstanceName>
    <Contributor>Matchday 0.1.0</Contributor>
    <ObjectiveValue infeasibility="0" objective="0"/>
  </MetaData>
  <Games>
    <ScheduledMatch home="1" away="13" slot="0"/>
    <ScheduledMatch home="3" away="0" slot="0"/>
    <ScheduledMatch home="6" away="5" slot="0"/>
    <ScheduledMatch home="9" away="4" slot="0"/>
    <ScheduledMatch home="10" away="7" slot="0"/>
    <ScheduledMatch home="11" away="18" slot="0"/>
    <ScheduledMatch home="14" away="2" slot="0"/>
    <ScheduledMatch home="15" away="17" slot="0"/>
    <ScheduledMatch home="16" away="8" slot="0"/>
    <ScheduledMatch home="19" away="12" slot="0"/>
    <ScheduledMatch home="20" away="24" slot="0"/>
    <ScheduledMatch home="22" away="41" slot="0"/>
    <ScheduledMatch home="27" away="23" slot="0"/>
    <ScheduledMatch home="28" away="21" slot="0"/>
    <ScheduledMatch home="30" away="37" slot="0"/>
    <ScheduledMatch home="32" away="29" slot="0"/>
    <ScheduledMatch home="33" away="34" slot="0"/>
    <ScheduledMatch home="35" away="31" slot="0"/>
    <ScheduledMatch home="36" away="43" slot="0"/>
    <ScheduledMatch home="39" away="26" slot="0"/>
    <ScheduledMatch home="40" away="25" slot="0"/>
    <ScheduledMatch home="42" away="38" slot="0"/>
    <ScheduledMatch home="44" away="47" slot="0"/>
    <ScheduledMatch home="46" away="60" slot="0"/>
    <ScheduledMatch home="49" away="63" slot="0"/>
    <ScheduledMatch home="50" away="45" slot="0"/>
    <ScheduledMatch home="52" away="64" slot="0"/>
    <ScheduledMatch home="54" away="48" slot="0"/>
    <ScheduledMatch home="55" away="56" slot="0"/>
    <ScheduledMatch home="57" away="65" slot="0"/>
    <ScheduledMatch home="58" away="61" slot="0"/>
    <ScheduledMatch home="59" away="53" slot="0"/>
    <ScheduledMatch home="62" away="51" slot="0"/>
    <ScheduledMatch home="66" away="67" slot="0"/>
    <ScheduledMatch home="69" away="88" slot="0"/>
    <ScheduledMatch home="71" away="84" slot="0"/>
    <ScheduledMatch home="73" away="68" slot="0"/>
    <ScheduledMatch home="74" away="82" slot="0"/>
    <ScheduledMatch home="75" away="79" slot="0"/>
    <ScheduledMatch home="76" away="81" slot="0"/>
    <ScheduledMatch home="78" away="87" slot="0"/>
    <ScheduledMatch home="83" away="85" slot="0"/>
    <ScheduledMatch home="86" away="77" slot="0"/>
    <ScheduledMatch home="89" away="70" slot="0"/>
    <ScheduledMatch home="90" away="72" slot="0"/>
    <ScheduledMatch home="91" away="80" slot="0"/>
    <ScheduledMatch home="3" away="9" slot="1"/>
    <ScheduledMatch home="5" away="0" slot="1"/>
    <ScheduledMatch home="6" away="1" slot="1"/>
    <ScheduledMatch home="8" away="17" slot="1"/>
    <ScheduledMatch home="10" away="4" slot="1"/>
    <ScheduledMatch home="12" away="2" slot="1"/>
    <ScheduledMatch home="14" away="15" slot="1"/>
    <ScheduledMatch home="16" away="13" slot="1"/>
    <ScheduledMatch home="18" away="7" slot="1"/>
    <ScheduledMatch home="19" away="11" slot="1"/>
    <ScheduledMatch home="20" away="40" slot="1"/>
    <ScheduledMatch home="23" away="33" slot="1"/>
    <ScheduledMatch home="27" away="36" slot="1"/>
    <ScheduledMatch home="30" away="29" slot="1"/>
    <ScheduledMatch home="31" away="32" slot="1"/>
    <ScheduledMatch home="34" away="42" slot="1"/>
    <ScheduledMatch home="35" away="28" slot="1"/>
    <ScheduledMatch home="37" away="22" slot="1"/>
    <ScheduledMatch home="38" away="21" slot="1"/>
    <ScheduledMatch home="39" away="24" slot="1"/>
    <ScheduledMatch home="41" away="26" slot="1"/>
    <ScheduledMatch home="43" away="25" slot="1"/>
    <ScheduledMatch home="44" away="50" slot="1"/>
    <ScheduledMatch home="45" away="53" slot="1"/>
    <ScheduledMatch home="48" away="47" slot="1"/>
    <ScheduledMatch home="49" away="65" slot="1"/>
    <ScheduledMatch home="52" away="51" slot="1"/>
    <ScheduledMatch home="54" away="60" slot="1"/>
    <ScheduledMatch home="55" away="61" slot="1"/>
    <ScheduledMatch home="57" away="46" slot="1"/>
    <ScheduledMatch home="58" away="56" slot="1"/>
    <ScheduledMatch home="59" away="67" slot="1"/>
    <ScheduledMatch home="64" away="62" slot="1"/>
    <ScheduledMatch home="66" away="63" slot="1"/>
    <ScheduledMatch home="68" away="90" slot="1"/>
    <ScheduledMatch home="72" away="76" slot="1"/>
    <ScheduledMatch home="73" away="86" slot="1"/>
    <ScheduledMatch home="74" away="81" slot="1"/>
    <ScheduledMatch home="75" away="71" slot="1"/>
    <ScheduledMatch home="79" away="82" slot="1"/>
    <ScheduledMatch home="83" away="80" slot="1"/>
    <ScheduledMatch home="85" away="78" slot="1"/>
    <ScheduledMatch home="87" away="70" slot="1"/>
    <ScheduledMatch home="88" away="84" slot="1"/>
    <ScheduledMatch home="89" away="69" slot="1"/>
    <ScheduledMatch home="91" away="77" slot="1"/>
  </Games>
</Solution>
