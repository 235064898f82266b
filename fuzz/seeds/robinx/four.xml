<Instance>
<MetaData><InstanceName>Four</InstanceName></MetaData>
<Structure><Format leagueIds="0"><numberRoundRobin>1</numberRoundRobin><compactness>C</compactness><gameMode>NULL</gameMode></Format><AdditionalGames/></Structure>
<ObjectiveFunction><Objective>BM</Objective></ObjectiveFunction>
<Data><Distances><distance dist="3" team1="0" team2="1"/></Distances><COEWeights/><Costs><cost cost="2" slot="0" team1="0" team2="1"/></Costs></Data>
<Resources>
<TeamGroups><teamGroup id="0" name="All"/></TeamGroups>
<Leagues><league id="0" name="L"/></Leagues>
<Teams><team id="0" league="0" name="A" teamGroups="0"/><team id="1" league="0" name="B" teamGroups="0"/><team id="2" league="0" name="C"/><team id="3" league="0" name="D"/></Teams>
<Slots><slot id="0" name="1"/><slot id="1" name="2"/><slot id="2" name="3"/></Slots>
</Resources>
<Constraints>
<CapacityConstraints>
<CA1 max="1" min="0" mode="H" penalty="1" slots="0;1" teams="0" type="HARD"/>
<CA3 intp="2" max="1" min="0" mode1="A" mode2="SLOTS" penalty="5" teams1="1" teams2="0;2;3" type="SOFT"/>
<CA4 max="1" min="0" mode1="H" mode2="EVERY" penalty="1" slots="0;2" teamGroups1="0" teams2="2;3" type="SOFT"/>
</CapacityConstraints>
<GameConstraints><GA1 max="1" meetings="0,1;2,3;" min="1" penalty="1" slots="1" type="SOFT"/></GameConstraints>
<BreakConstraints><BR2 homeMode="HA" intp="2" mode2="LEQ" penalty="10" slots="0;1;2" teams="0;1;2;3" type="SOFT"/></BreakConstraints>
<FairnessConstraints><FA2 intp="1" mode="H" penalty="10" slots="0;1;2" teams="0;1" type="SOFT"/></FairnessConstraints>
<SeparationConstraints><SE1 min="1" mode1="SLOTS" penalty="10" teams="0;1" type="SOFT"/></SeparationConstraints>
</Constraints>
</Instance>
<Solution><Games><ScheduledMatch home="0" away="1" slot="0"/></Games></Solution>
