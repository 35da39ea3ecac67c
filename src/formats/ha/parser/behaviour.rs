//! Modes and edges.

use super::super::syntax::{Block, Edge, Effect, Expr, Item, Mode, Nested, Sort, Update, Variable};
use super::items::Level;
use super::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn mode(&mut self) -> Parsed<Item> {
        let (urgent, initial) = (self.eat("urgent")?, self.eat("initial")?);
        let urgent = urgent || self.eat("urgent")?;
        self.expect("mode")?;
        Ok(Item::Mode(Mode { name: self.name()?, initial, urgent, body: self.body(Level::Mode, false)? }))
    }

    pub(super) fn edge(&mut self) -> Parsed<Item> {
        let urgent = self.eat("urgent")?;
        let choices = self.after("choose", |parser| parser.list(Self::choice))?.unwrap_or_default();
        let (label, guard) = (self.after("on", Self::postfix)?, self.after("when", Self::expression)?);
        let effect = self.effect()?;
        let branches = if effect.target.is_none() { self.after("branch", Self::branches)? } else { None };
        Ok(Item::Edge(Box::new(Edge { urgent, choices, label, guard, effect, branches })))
    }

    fn choice(&mut self) -> Parsed<Variable> {
        let sort = if self.eat("bool")? { Sort::Bool } else { self.eat("int").map(|_| Sort::Int)? };
        self.variable(sort)
    }

    fn effect(&mut self) -> Parsed<Effect> {
        let updates = self.after("do", |parser| parser.list(Self::update))?.unwrap_or_default();
        Ok(Effect { updates, target: self.after("->", Self::name)? })
    }

    fn update(&mut self) -> Parsed<Nested<Update>> {
        let body = |parser: &mut Self, _| parser.expect("{").and_then(|()| parser.list_until("}", Self::update));
        if let Some(control) = self.control(&body)? {
            return Ok(control);
        }
        self.one(|parser| {
            let left = parser.expression()?;
            Ok(if parser.eat(":=")? { Update::Assign(left, parser.new_value()?) } else { Update::Relate(left) })
        })
    }

    fn branches(&mut self) -> Parsed<Block<(Expr, Effect)>> {
        self.braces(|parser, block| {
            if let Some(control) = parser.control(&|parser, _| parser.branches())? {
                block.push(control);
                return Ok(());
            }
            block.push(parser.one(|parser| Ok((parser.closed_by(":")?, parser.effect()?)))?);
            parser.expect(";")
        })
    }
}
