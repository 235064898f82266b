mod convert;
mod malformed;
mod proofs;
mod published;
mod quirks;
mod random;
mod reading;

use super::Instance;

/// An instance of one league with teams `T0`, `T1`, ..., each constraint in its own container.
struct Draft {
    teams: usize,
    slots: usize,
    legs: usize,
    mode: &'static str,
    objective: &'static str,
    additional_games: String,
    /// The children of `Distances`, `COEWeights` and `Costs`.
    data: [String; 3],
    constraints: Vec<String>,
}

impl Draft {
    /// A double round robin of four teams.
    fn with(constraints: &[&str]) -> Self {
        Self {
            teams: 4,
            slots: 6,
            legs: 2,
            mode: "NULL",
            objective: "SC",
            additional_games: String::new(),
            data: Default::default(),
            constraints: constraints.iter().map(|&text| text.to_owned()).collect(),
        }
    }

    fn text(&self) -> String {
        let Self { legs, mode, objective, additional_games, data, .. } = self;
        let [distances, weights, costs] = data;
        let team = |id| format!(r#"<team id="{id}" league="0" name="T{id}" teamGroups="0"/>"#);
        let teams: String = (0..self.teams).map(team).collect();
        let slot = |id| format!(r#"<slot id="{id}" slotGroup="0"/>"#);
        let slots: String = (0..self.slots).map(slot).collect();
        let container = |name: &str| {
            let start = format!("<{}", name[..2].to_uppercase());
            let inside = self.constraints.iter().filter(|text| text.starts_with(&start));
            let inside: String = inside.map(|text| format!("\n{text}")).collect();
            format!("<{name}Constraints>{inside}</{name}Constraints>")
        };
        let containers = ["Basic", "Capacity", "Game", "Break", "Fairness", "Separation"];
        let constraints = containers.map(container).concat();
        format!(
            r#"<Instance><Structure><Format leagueIds="0"><numberRoundRobin>{legs}</numberRoundRobin>
<gameMode>{mode}</gameMode></Format><AdditionalGames>{additional_games}</AdditionalGames></Structure>
<ObjectiveFunction><Objective>{objective}</Objective></ObjectiveFunction>
<Data><Distances>{distances}</Distances><COEWeights>{weights}</COEWeights><Costs>{costs}</Costs></Data>
<Resources><Leagues><league id="0"/></Leagues><TeamGroups><teamGroup id="0"/></TeamGroups>
<Teams>{teams}</Teams><SlotGroups><slotGroup id="0"/></SlotGroups><Slots>{slots}</Slots></Resources>
<Constraints>{constraints}</Constraints></Instance>"#
        )
    }

    fn instance(&self) -> Instance {
        Instance::parse(&self.text()).unwrap()
    }
}
