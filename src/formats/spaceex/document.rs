//! The components of a SpaceEx file, with names resolved inside each and formulas still as text.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::doubts::Doubts;
use super::xml::{Cursor, Element, Text};
use crate::formats::{InputError, Source, Span};

/// Elements that have no meaning.
const DECORATION: [&str; 5] = ["note", "labelposition", "middlepoint", "waypoints", "link"];

/// Items in the order of the file, each with a name of its own.
pub struct Table<'a, T> {
    pub items: Vec<T>,
    positions: FxHashMap<Cow<'a, str>, usize>,
}

impl<T> Default for Table<'_, T> {
    fn default() -> Self {
        Table { items: Vec::new(), positions: FxHashMap::default() }
    }
}

impl<T> Table<'_, T> {
    /// `owner` and `noun` are for the message.
    pub fn find(&self, name: &str, owner: &str, noun: &str) -> Result<usize, InputError> {
        self.positions.get(name).copied().ok_or_else(|| {
            let mut known: Vec<&str> = self.positions.keys().map(|name| &**name).collect();
            known.sort_unstable();
            InputError::new(format!("`{owner}` has no {noun} `{name}`")).suggest(name, known)
        })
    }
}

pub struct Component<'a> {
    pub id: Cow<'a, str>,
    pub span: Span,
    pub params: Table<'a, Param<'a>>,
    pub locations: Vec<Location<'a>>,
    pub transitions: Vec<Transition<'a>>,
    pub binds: Vec<Bind<'a>>,
}

pub struct Param<'a> {
    pub name: Cow<'a, str>,
    pub span: Span,
    pub is_label: bool,
    pub is_integer: bool,
    pub local: bool,
    pub controlled: bool,
    pub constant: bool,
}

pub struct Location<'a> {
    pub name: Cow<'a, str>,
    pub invariant: Text<'a>,
    pub flow: Text<'a>,
}

pub struct Transition<'a> {
    pub source: usize,
    pub target: usize,
    /// Among the params.
    pub label: Option<usize>,
    pub guard: Text<'a>,
    pub assignment: Text<'a>,
    pub asap: bool,
}

pub struct Bind<'a> {
    pub component: Cow<'a, str>,
    pub name: Cow<'a, str>,
    pub span: Span,
    pub maps: Vec<Map<'a>>,
}

pub struct Map<'a> {
    pub key: Cow<'a, str>,
    pub span: Span,
    pub value: Text<'a>,
}

/// What a transition cites, which may come later in the component.
struct Citations<'a> {
    ends: [Cow<'a, str>; 2],
    span: Span,
    label: Text<'a>,
}

pub fn read<'a>(source: &'a Source, doubts: &mut Doubts) -> Result<Table<'a, Component<'a>>, InputError> {
    let mut reader = Reader { cursor: Cursor::new(source), source, doubts };
    let root = reader.cursor.child()?;
    if root.as_ref().is_none_or(|root| root.name != "sspaceex") {
        let span = root.map_or(0..0, |root| root.span);
        return Err(source.error(span, "not a SpaceEx model: it does not start with `<sspaceex>`"));
    }
    let mut components = Table::default();
    while let Some(element) = reader.cursor.child()? {
        if element.name == "component" {
            let component = reader.component(&element)?;
            reader.insert(&mut components, component.id.clone(), component, &element)?;
        } else {
            reader.pass_over(&element, &["component"])?;
        }
    }
    match reader.cursor.child()? {
        Some(element) => Err(source.error(element.span, "an element follows `</sspaceex>`").help("move it inside")),
        None => Ok(components),
    }
}

struct Reader<'a, 'b> {
    cursor: Cursor<'a>,
    source: &'a Source,
    doubts: &'b mut Doubts,
}

impl<'a> Reader<'a, '_> {
    fn insert<T>(&self, table: &mut Table<'a, T>, name: Cow<'a, str>, item: T, at: &Element) -> Result<(), InputError> {
        if table.positions.contains_key(&name) {
            let error = self.source.error(at.span.clone(), format!("there is already a {} `{name}`", at.name));
            return Err(error.help("rename one of them"));
        }
        table.positions.insert(name, table.items.len());
        table.items.push(item);
        Ok(())
    }

    fn doubt(&mut self, kind: &'static str, element: &Element, message: String) {
        self.doubts.add(kind, self.source, element.span.start, message);
    }

    /// Skips an element that is none of those `expected`, unless it looks like a misspelling of one.
    fn pass_over(&mut self, element: &Element, expected: &[&str]) -> Result<(), InputError> {
        let name = element.name;
        if !DECORATION.contains(&name) {
            let is_near = |known: &&str| name.len() < 20 && strsim::osa_distance(known, &name.to_lowercase()) <= 2;
            if expected.iter().any(is_near) {
                let error = self.source.error(element.span.clone(), format!("unknown element `<{name}>`"));
                return Err(error.suggest(name, expected.iter().copied()));
            }
            self.doubt("ignored-markup", element, format!("`<{name}>` has no meaning here and is ignored"));
        }
        self.cursor.content().map(drop)
    }

    /// The texts of the children with these names.
    fn fields<const N: usize>(&mut self, names: [&str; N]) -> Result<[Text<'a>; N], InputError> {
        let mut texts = [None; N];
        while let Some(child) = self.cursor.child()? {
            let Some(index) = names.iter().position(|name| *name == child.name) else {
                self.pass_over(&child, &names)?;
                continue;
            };
            if texts[index].replace(self.cursor.text()?).is_some() {
                let message = format!("`<{}>` is repeated; as in SpaceEx, only the last counts", child.name);
                self.doubt("repeated-element", &child, message);
            }
        }
        Ok(texts.map(Option::unwrap_or_default))
    }

    fn flag(&self, element: &Element, key: &str, value: &str, default: bool) -> Result<bool, InputError> {
        match value {
            "" => Ok(default),
            "true" => Ok(true),
            "false" => Ok(false),
            _ => Err(self.bad_value(element, key, value).help("write `true` or `false`")),
        }
    }

    fn bad_value(&self, element: &Element, key: &str, value: &str) -> InputError {
        self.source.error(element.span.clone(), format!("`{key}=\"{value}\"` is not supported"))
    }

    fn component(&mut self, element: &Element<'a>) -> Result<Component<'a>, InputError> {
        let [id] = self.cursor.attributes(element, ["id"], 1)?;
        let (mut params, mut locations, mut binds) = (Table::default(), Table::default(), Table::default());
        let (mut ids, mut transitions, mut citations) = (Table::default(), Vec::new(), Vec::new());
        while let Some(child) = self.cursor.child()? {
            match child.name {
                "param" => {
                    let param = self.param(&child)?;
                    self.insert(&mut params, param.name.clone(), param, &child)?;
                }
                "location" => {
                    let [id, name] = self.cursor.attributes(&child, ["id", "name"], 2)?;
                    let [invariant, flow] = self.fields(["invariant", "flow"])?;
                    self.insert(&mut ids, id, (), &child)?;
                    self.insert(&mut locations, name.clone(), Location { name, invariant, flow }, &child)?;
                }
                "transition" => {
                    let (transition, cited) = self.transition(child)?;
                    transitions.push(transition);
                    citations.push(cited);
                }
                "bind" => {
                    let bind = self.bind(&child)?;
                    self.insert(&mut binds, bind.name.clone(), bind, &child)?;
                }
                _ => self.pass_over(&child, &["param", "location", "transition", "bind"])?,
            }
        }
        for (transition, Citations { ends, span, label }) in transitions.iter_mut().zip(citations) {
            let find = |end| ids.find(end, &id, "location with the id").map_err(|e| e.at(self.source, span.clone()));
            (transition.source, transition.target) = (find(&ends[0])?, find(&ends[1])?);
            transition.label =
                label_param(&params, label.decoded().trim(), &id).map_err(|e| e.at(self.source, label.span()))?;
        }
        let (span, locations, binds) = (element.span.clone(), locations.items, binds.items);
        if !locations.is_empty() && !binds.is_empty() {
            let error = self.source.error(span, format!("`{id}` has both locations and binds"));
            return Err(error.help("move the locations to a component of their own"));
        }
        Ok(Component { id, span, params, locations, transitions, binds })
    }

    fn param(&mut self, element: &Element<'a>) -> Result<Param<'a>, InputError> {
        let keys = ["name", "type", "local", "controlled", "dynamics", "d1", "d2"];
        let [name, kind, local, controlled, dynamics, rows, columns] = self.cursor.attributes(element, keys, 2)?;
        self.cursor.content()?;
        match &*kind {
            "real" | "label" | "int" => {}
            _ => return Err(self.bad_value(element, "type", &kind).help("write `real` or `label`")),
        }
        if !matches!(&*dynamics, "" | "any" | "const" | "explicit") {
            return Err(self.bad_value(element, "dynamics", &dynamics).help("write `any` or `const`"));
        }
        if let Some((key, size)) = [("d1", rows), ("d2", columns)].iter().find(|(_, size)| !matches!(&**size, "" | "1"))
        {
            return Err(self.bad_value(element, key, size).help("declare one param for each entry of the matrix"));
        }
        Ok(Param {
            name,
            span: element.span.clone(),
            is_label: kind == "label",
            is_integer: kind == "int",
            local: self.flag(element, "local", &local, true)?,
            controlled: self.flag(element, "controlled", &controlled, true)?,
            constant: dynamics == "const",
        })
    }

    fn transition(&mut self, element: Element<'a>) -> Result<(Transition<'a>, Citations<'a>), InputError> {
        let keys = ["source", "target", "asap", "timedriven", "priority"];
        let [source, target, asap, timedriven, priority] = self.cursor.attributes(&element, keys, 2)?;
        if self.flag(&element, "timedriven", &timedriven, false)? || !priority.is_empty() {
            self.doubt("ignored-markup", &element, "`timedriven` and `priority` are ignored, as in SpaceEx".into());
        }
        let asap = self.flag(&element, "asap", &asap, false)?;
        let [label, guard, assignment] = self.fields(["label", "guard", "assignment"])?;
        let transition = Transition { source: 0, target: 0, label: None, guard, assignment, asap };
        Ok((transition, Citations { ends: [source, target], span: element.span, label }))
    }

    fn bind(&mut self, element: &Element<'a>) -> Result<Bind<'a>, InputError> {
        let [component, name] = self.cursor.attributes(element, ["component", "as"], 2)?;
        let mut maps = Vec::new();
        while let Some(child) = self.cursor.child()? {
            if child.name == "map" {
                let [key] = self.cursor.attributes(&child, ["key"], 1)?;
                maps.push(Map { key, span: child.span, value: self.cursor.content()? });
            } else {
                self.pass_over(&child, &["map"])?;
            }
        }
        Ok(Bind { component, name, span: element.span.clone(), maps })
    }
}

fn label_param(params: &Table<Param>, name: &str, owner: &str) -> Result<Option<usize>, InputError> {
    if name.is_empty() {
        return Ok(None);
    }
    let index = params.find(name, owner, "label")?;
    if !params.items[index].is_label {
        return Err(
            InputError::new(format!("`{name}` is a variable, not a label")).help("declare it with `type=\"label\"`")
        );
    }
    Ok(Some(index))
}
