//! Finds the object that a call is for, and answers for its properties.

use accesskit_consumer::{NodeRef, Tree};
use egui::accesskit::{Action, ActionData, ActionHandler, ActionRequest, TreeId};

use super::super::Requests;
use super::super::dbus::Value::{self, *};
use super::super::dbus::{Connection, Message, Sender};
use super::object::{self, ROOT};
use super::text::Field;

const NULL: &str = "/org/a11y/atspi/null";
pub const CACHE: &str = "/org/a11y/atspi/cache";

pub struct Server {
    pub sender: Sender,
    /// `None` until the window's first frame.
    pub tree: Option<Tree>,
    /// The window's corner on the screen, in pixels.
    pub origin: [i32; 2],
    name: String,
    desktop: Option<Value>,
    /// The number that the registry has given the application.
    id: i32,
    requests: Requests,
}

impl Server {
    pub fn new(bus: &Connection, requests: Requests) -> Self {
        let server = Self {
            sender: bus.sender.clone(),
            tree: None,
            origin: [0; 2],
            name: bus.name.clone(),
            desktop: None,
            id: 0,
            requests,
        };
        let (method, root) = ("org.a11y.atspi.Socket.Embed", server.reference(ROOT));
        let embed = Message::call("org.a11y.atspi.Registry", ROOT, method, vec![root]);
        server.sender.send(&embed);
        server
    }

    /// Takes the reply to `Embed`, the only call that the server makes.
    pub fn note_desktop(&mut self, mut reply: Message) {
        self.desktop = reply.body.pop();
    }

    pub fn reference(&self, path: &str) -> Value {
        Struct(vec![Value::text(&self.name), Path(path.into())])
    }

    pub fn reference_to(&self, node: Option<&NodeRef>) -> Value {
        self.reference(&node.map_or(NULL.into(), object::path))
    }

    /// Here and below, no node means the application.
    pub fn children<'a>(&'a self, node: Option<&NodeRef<'a>>) -> Vec<NodeRef<'a>> {
        let window = || self.tree.iter().map(|it| it.state().root()).collect();
        node.map_or_else(window, object::children)
    }

    pub fn request(&self, node: &NodeRef, action: Action, data: Option<ActionData>) {
        self.requests.clone().do_action(ActionRequest {
            action,
            target_tree: TreeId::ROOT,
            target_node: node.locate().0,
            data,
        });
    }

    pub fn answer(&mut self, call: &Message) {
        if let ("Set", [_, Text(name), Variant(value)]) = (&*call.member, &call.body[..])
            && let ("Id", &I32(id)) = (name.as_str(), &**value)
        {
            self.id = id;
        }
        if let Some(reply) = call.reply(self.result(call)) {
            self.sender.send(&reply);
        }
    }

    fn result(&self, call: &Message) -> Result<Vec<Value>, &'static str> {
        let find = |tree: &'_ Tree| {
            let id = object::id_in(&call.path)?;
            let node = tree.state().node_by_tree_local_id(id, TreeId::ROOT);
            node.map(|it| it.id())
        };
        let node = (self.tree.as_ref()).and_then(|it| it.state().node_by_id(find(it)?));
        if node.is_none() && ![ROOT, CACHE].contains(&&*call.path) {
            return Err("UnknownObject");
        }
        let node = node.as_ref();
        let properties = |interface: &str| self.properties(node, interface).into_iter();
        match (&*call.member, &call.body[..]) {
            ("Get", [Text(interface), Text(name)]) => {
                let found = properties(interface).find(|it| it.0 == name);
                Ok(vec![found.ok_or("UnknownProperty")?.1.variant()])
            }
            ("GetAll", [Text(interface)]) => {
                let entry = |it: (&str, Value)| Entry(vec![Value::text(it.0), it.1.variant()]);
                Ok(vec![Value::array("{sv}", properties(interface).map(entry))])
            }
            ("Set", [_, Text(name), Variant(value)]) => {
                match (name.as_str(), &**value, node) {
                    ("CurrentValue", &F64(value), Some(node)) => {
                        self.request(
                            node,
                            Action::SetValue,
                            Some(ActionData::NumericValue(value)),
                        );
                    }
                    ("Id", I32(_), None) => {}
                    _ => return Err("PropertyReadOnly"),
                }
                Ok(Vec::new())
            }
            _ => self.method(node, call).ok_or("UnknownMethod"),
        }
    }

    fn properties(&self, node: Option<&NodeRef>, interface: &str) -> Vec<(&'static str, Value)> {
        let text = |text: Option<String>| Value::text(text.unwrap_or_default());
        let number = |number: Option<f64>| F64(number.unwrap_or(0.0));
        match (interface.trim_start_matches("org.a11y.atspi."), node) {
            ("Accessible", _) => {
                let parent = match node.map(object::parent) {
                    None => (self.desktop.clone()).unwrap_or_else(|| self.reference(NULL)),
                    Some(None) => self.reference(ROOT),
                    Some(parent) => self.reference_to(parent.as_ref()),
                };
                vec![
                    (
                        "Name",
                        Value::text(node.map_or("Argand".into(), object::name)),
                    ),
                    ("Description", text(node.and_then(NodeRef::description))),
                    ("Parent", parent),
                    ("ChildCount", I32(self.children(node).len() as i32)),
                    ("Locale", Value::text("en")),
                    ("AccessibleId", text(None)),
                    ("HelpText", text(None)),
                ]
            }
            ("Application", _) => vec![
                ("ToolkitName", Value::text("AccessKit")),
                ("Version", Value::text(env!("CARGO_PKG_VERSION"))),
                ("AtspiVersion", Value::text("2.1")),
                ("Id", I32(self.id)),
            ],
            ("Action", Some(node)) => vec![("NActions", I32(object::is_clickable(node).into()))],
            ("Value", Some(node)) => vec![
                ("CurrentValue", number(node.numeric_value())),
                ("MinimumValue", number(node.min_numeric_value())),
                ("MaximumValue", number(node.max_numeric_value())),
                ("MinimumIncrement", number(node.numeric_value_step())),
                ("Text", text(node.value())),
            ],
            ("Text", Some(node)) => {
                let field = Field::of(node);
                vec![
                    ("CharacterCount", I32(field.chars.len() as i32)),
                    ("CaretOffset", I32(field.caret)),
                ]
            }
            _ => Vec::new(),
        }
    }
}
