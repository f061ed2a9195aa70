//! Builds statements and expressions from tokens, by precedence climbing.

use super::tokens::{self, Token};
use super::{
    Argument, Call, Expression, Form, Remark, Remarks, Right, Source, Span, Statement, suggestion,
};
use crate::error::{Error, ErrorKind, Result, ensure, limits};

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loosest,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negation,
    Power,
}

impl Binding {
    fn of(sign: &str) -> Option<Self> {
        Some(match sign {
            "or" => Self::Or,
            "and" => Self::And,
            "<" | "<=" | ">" | ">=" | "==" | "!=" => Self::Comparison,
            "+" | "-" => Self::Sum,
            "*" | "/" => Self::Product,
            "^" => Self::Power,
            _ => return None,
        })
    }
}

struct Parser<'a> {
    source: &'a Source,
    /// The last of them is always [`Token::End`].
    tokens: Vec<(Token, Span)>,
    place: usize,
    nesting: usize,
}

pub(super) fn statements(source: &Source) -> Result<Vec<Statement>> {
    let mut parser = Parser::new(source)?;
    let mut all = Vec::new();
    while parser.skip_blank_lines() {
        all.push(parser.statement()?);
    }
    ensure!(
        !all.is_empty(),
        InvalidInput,
        "the model is empty: write a statement on each line, such as rate ~ Gamma(1, 10)"
    );
    Ok(all)
}

impl Expression {
    /// A text that holds one expression and nothing else.
    pub fn parse(source: &Source) -> Result<Self> {
        let mut parser = Parser::new(source)?;
        parser.skip_blank_lines();
        let expression = parser.expression(Binding::Loosest)?;
        if parser.skip_blank_lines() {
            return Err(parser.unexpected("the end of the formula"));
        }
        Ok(expression)
    }

    /// The same, where remarks may follow it.
    pub fn parse_with_remarks(source: &Source) -> Result<(Self, Remarks)> {
        let mut parser = Parser::new(source)?;
        parser.skip_blank_lines();
        let (expression, remarks) = (parser.expression(Binding::Loosest)?, parser.remarks()?);
        if parser.skip_blank_lines() {
            return Err(parser.unexpected("the end of the formula, or | before a remark,"));
        }
        Ok((expression, remarks))
    }
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source) -> Result<Self> {
        let length = source.0.chars().count();
        ensure!(
            length <= limits::FORMULA_CHARACTERS,
            Limit,
            "the text has {length} characters, past the limit of {}: keep the data in a table, \
             and write name[column] for a parameter of each group",
            limits::FORMULA_CHARACTERS
        );
        Ok(Self {
            source,
            tokens: tokens::split(source)?,
            place: 0,
            nesting: 0,
        })
    }

    fn token(&self) -> &Token {
        &self.tokens[self.place].0
    }

    fn span(&self) -> Span {
        self.tokens[self.place].1
    }

    fn last_span(&self) -> Span {
        self.tokens[self.place - 1].1
    }

    /// Gives whether any text is left.
    fn skip_blank_lines(&mut self) -> bool {
        while *self.token() == Token::End && self.place + 1 < self.tokens.len() {
            self.place += 1;
        }
        *self.token() != Token::End
    }

    fn take(&mut self, sign: &'static str) -> bool {
        let is_next = *self.token() == Token::Sign(sign);
        self.place += usize::from(is_next);
        is_next
    }

    fn close(&mut self, bracket: &'static str) -> Result<()> {
        match self.take(bracket) {
            true => Ok(()),
            false => Err(self.unexpected(bracket)),
        }
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let follows_value = self.place > 0
            && match self.tokens[self.place - 1].0 {
                Token::Sign(sign) => sign == ")" || sign == "]",
                Token::End => false,
                _ => true,
            };
        let hint = match self.token() {
            Token::Name(name)
                if ["and", "or"].contains(&name.to_lowercase().as_str()) && follows_value =>
            {
                ". Write that word in lower case"
            }
            Token::Name(_) | Token::Number(_) | Token::Sign("(") if follows_value => {
                ". A product needs its *, and a name with spaces goes between backticks"
            }
            Token::Sign("=") => ". To compare two values, write ==",
            Token::Sign("|") => {
                ". To join two conditions, write or. For a probability of A given B, write P(A and \
                 B) / P(B)"
            }
            Token::End => ". A statement goes on to the next line only inside a bracket",
            _ => "",
        };
        let message = format!("{wanted} should come here{hint}");
        self.source.error(self.span(), message)
    }

    fn statement(&mut self) -> Result<Statement> {
        let first = self.span();
        let left = self.expression(Binding::Loosest)?;
        let right = if self.take("~") {
            let right = self.expression(Binding::Loosest)?;
            let Form::Call(call) = right.form else {
                let message = "a distribution should follow ~, as in Normal(0, 1). To give a \
                               formula a name, write =. For a mixture, write target += ln(w * \
                               exp(ln_density(D1, x)) + (1 - w) * exp(ln_density(D2, x)))";
                return Err(self.source.error(right.span, message));
            };
            Right::Follows(call)
        } else if self.take("=") {
            Right::Equals(self.expression(Binding::Loosest)?)
        } else if self.take("+=") {
            if !matches!(&left.form, Form::Name(name) if name == "target") {
                let message = "only target can be added to: write target += …";
                return Err(self.source.error(left.span, message));
            }
            Right::Adds(self.expression(Binding::Loosest)?)
        } else {
            let message = "this is not a statement: write name ~ Distribution(…), name = \
                           expression, or target += expression";
            return Err(match self.token() {
                Token::End => self.source.error(left.span, message),
                _ => self.unexpected("~ or ="),
            });
        };
        let remarks = self.remarks()?;
        if *self.token() != Token::End {
            return Err(self.unexpected("the end of the line, or | before a remark,"));
        }
        Ok(Statement {
            left,
            right,
            remarks,
            span: first.to(self.last_span()),
        })
    }

    fn remarks(&mut self) -> Result<Remarks> {
        let mut remarks = Remarks::default();
        while self.take("|") || (!remarks.0.is_empty() && self.take(",")) {
            let written = self.operand()?;
            let names = Remark::ALL.map(|(_, name)| name);
            let fault = |message: String| self.source.error(written.span, message);
            let Form::Call(mut call) = written.form else {
                let all = names.map(|name| format!("{name}(…)")).join(", ");
                return Err(fault(format!("a remark should come here: one of {all}")));
            };
            let Some(place) = names.iter().position(|name| *name == call.name) else {
                return Err(fault(format!(
                    "there is no remark {}.{} The remarks are {}",
                    call.name,
                    suggestion(&call.name, names),
                    names.join(", ")
                )));
            };
            let (remark, name) = Remark::ALL[place];
            if let Some((_, span)) = call.arguments.iter().find_map(|one| one.name.clone()) {
                let message = "a remark's argument has no name. To compare two values, write ==";
                return Err(self.source.error(span, message));
            }
            if call.arguments.len() != 1 {
                return Err(fault(format!(
                    "{name} takes one argument. Join conditions with and, or with or"
                )));
            }
            if remarks.get(remark).is_some() {
                return Err(fault(format!("{name} is given twice: give it once")));
            }
            remarks.0.push((remark, call.arguments.remove(0).value));
        }
        Ok(remarks)
    }

    fn too_deep(&self, span: Span, message: String) -> Error {
        let message = format!("{message}: give some of its parts names, with =");
        self.source.error_of(ErrorKind::Limit, span, &message)
    }

    fn built(&self, form: Form, span: Span) -> Result<Expression> {
        let tallest = form.parts().iter().map(|part| part.height).max();
        let height = 1 + tallest.unwrap_or(0);
        if height > limits::FORMULA_STEPS {
            let most = limits::FORMULA_STEPS;
            let message = format!("this chain of operations is past the limit of {most}");
            return Err(self.too_deep(span, message));
        }
        Ok(Expression { form, span, height })
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn expression(&mut self, floor: Binding) -> Result<Expression> {
        self.nesting += 1;
        if self.nesting > limits::FORMULA_NESTING {
            let most = limits::FORMULA_NESTING;
            let message = format!("this is nested more deeply than the limit of {most}");
            return Err(self.too_deep(self.span(), message));
        }
        let mut left = self.operand()?;
        let mut has_compared = false;
        while let Token::Sign(sign) = *self.token()
            && let Some(binding) = Binding::of(sign).filter(|&binding| binding > floor)
        {
            if binding == Binding::Comparison && std::mem::replace(&mut has_compared, true) {
                let message = "comparisons cannot be chained: write a < b and b < c";
                return Err(self.source.error(self.span(), message));
            }
            self.place += 1;
            // A power groups to the right, so that a^b^c is a^(b^c).
            let right = self.expression(match binding {
                Binding::Power => Binding::Negation,
                _ => binding,
            })?;
            let span = left.span.to(right.span);
            left = self.built(Form::Infix(sign, Box::new([left, right])), span)?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Result<Expression> {
        let (token, first) = self.tokens[self.place].clone();
        let is_operand = match token {
            Token::Sign(sign) => ["-", "+", "not", "("].contains(&sign),
            _ => token != Token::End,
        };
        if !is_operand {
            return Err(self.unexpected("a number, a name or a bracket"));
        }
        self.place += 1;
        let form = match token {
            Token::Number(value) => Form::Number(value),
            Token::Text(text) => Form::Text(text),
            Token::Name(name) if self.take("(") => Form::Call(self.call(name, first)?),
            Token::Name(name) if self.take("[") => Form::Member(name, Box::new(self.index()?)),
            Token::Name(name) => Form::Name(name),
            Token::Sign("not") => Form::Prefix("not", Box::new(self.expression(Binding::Not)?)),
            Token::Sign("-") => Form::Prefix("-", Box::new(self.expression(Binding::Negation)?)),
            Token::Sign("+") => self.expression(Binding::Negation)?.form,
            _ => {
                let inner = self.expression(Binding::Loosest)?;
                self.close(")")?;
                inner.form
            }
        };
        self.built(form, first.to(self.last_span()))
    }

    fn index(&mut self) -> Result<Expression> {
        let mut index = self.expression(Binding::Loosest)?;
        if let Form::Prefix("-", inner) = &index.form
            && let Form::Number(value) = inner.form
        {
            index.form = Form::Number(-value);
        }
        let is_plain = matches!(index.form, Form::Name(_) | Form::Number(_) | Form::Text(_));
        if !is_plain || *self.token() == Token::Sign(",") {
            let message = "square brackets hold one column, as in slope[unit], or one of its \
                           values, as in slope[101]. For a combination of columns, give the table \
                           a column that holds it";
            return Err(self.source.error(index.span, message));
        }
        self.close("]")?;
        Ok(index)
    }

    fn call(&mut self, name: String, name_span: Span) -> Result<Call> {
        let mut arguments = Vec::new();
        while *self.token() != Token::Sign(")") {
            let name = match &self.tokens[self.place..] {
                [(Token::Name(name), span), (Token::Sign("="), _), ..] => {
                    Some((name.clone(), *span))
                }
                _ => None,
            };
            self.place += if name.is_some() { 2 } else { 0 };
            let value = self.expression(Binding::Loosest)?;
            arguments.push(Argument { name, value });
            if !self.take(",") {
                break;
            }
        }
        self.close(")")?;
        Ok(Call {
            name,
            name_span,
            span: name_span.to(self.last_span()),
            family: None,
            arguments,
        })
    }
}
