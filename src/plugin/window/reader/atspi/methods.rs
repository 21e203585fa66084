//! The methods of AT-SPI's interfaces. Each function gives `None` for a method that it lacks.

use accesskit_consumer::{NodeRef, common_filter};
use egui::accesskit::{Action, ActionData, Point};

use super::super::dbus::Message;
use super::super::dbus::Value::{self, *};
use super::object::{self, ROOT};
use super::server::Server;
use super::text::Field;

const ROLE_APPLICATION: (u32, &str) = (75, "application");
const LAYER_WIDGET: u32 = 3;
const LAYER_WINDOW: u32 = 7;
const FROM_SCREEN: u32 = 0;
const FROM_PARENT: u32 = 2;

impl Server {
    pub fn method(&self, node: Option<&NodeRef>, call: &Message) -> Option<Vec<Value>> {
        let (member, body) = (&*call.member, &call.body[..]);
        let interface = call.interface.trim_start_matches("org.a11y.atspi.");
        let value = match (interface, member, body) {
            ("Accessible", ..) => self.accessible(node, member, body)?,
            ("Component", ..) => return self.component(node?, member, body),
            ("Action", ..) => self.action(node?, member)?,
            ("Text", ..) => return Field::of(node?).method(member, body),
            ("EditableText", "SetTextContents", [Text(text)]) => {
                let text = ActionData::Value(text.as_str().into());
                self.request(node?, Action::SetValue, Some(text));
                Bool(true)
            }
            // With nothing in the cache, a client asks for each object as it needs it.
            ("Cache", "GetItems", _) => Value::array("((so)(so)(so)iiassusau)", []),
            ("Application", "GetApplicationBusAddress", _) => Value::text(""),
            ("org.freedesktop.DBus.Peer", "Ping", _) => return Some(Vec::new()),
            _ => return None,
        };
        Some(vec![value])
    }

    fn accessible(&self, node: Option<&NodeRef>, member: &str, body: &[Value]) -> Option<Value> {
        let role = node.map_or(ROLE_APPLICATION, object::role);
        Some(match (member, body) {
            ("GetChildAtIndex", &[I32(index)]) => {
                self.reference_to(self.children(node).get(index as usize))
            }
            ("GetChildren", _) => {
                let children = self.children(node);
                let children = children.iter().map(|it| self.reference_to(Some(it)));
                Value::array("(so)", children)
            }
            ("GetIndexInParent", _) => I32(node.map_or(-1, object::index_in_parent)),
            ("GetRelationSet", _) => Value::array("(ua(so))", []),
            ("GetRole", _) => U32(role.0),
            ("GetRoleName" | "GetLocalizedRoleName", _) => Value::text(role.1),
            ("GetState", _) => {
                let states = node.into_iter().flat_map(object::states);
                let bits: u64 = states.map(|it| u64::from(it.2) << it.0).sum();
                Value::array("u", [U32(bits as u32), U32((bits >> 32) as u32)])
            }
            ("GetAttributes", _) => {
                let entry = |it: (&str, String)| Entry(vec![Value::text(it.0), Value::text(it.1)]);
                let attributes = node.into_iter().flat_map(object::attributes);
                Value::array("{ss}", attributes.map(entry))
            }
            ("GetApplication", _) => self.reference(ROOT),
            ("GetInterfaces", _) => {
                let names = node.map_or(vec!["Accessible", "Application"], object::interfaces);
                let names = names.iter().map(|it| Text(format!("org.a11y.atspi.{it}")));
                Value::array("s", names)
            }
            _ => return None,
        })
    }

    fn action(&self, node: &NodeRef, member: &str) -> Option<Value> {
        Some(match member {
            "GetName" | "GetLocalizedName" => Value::text("click"),
            "GetDescription" | "GetKeyBinding" => Value::text(""),
            "GetActions" => {
                let click = Struct(["click", "", ""].map(Value::text).to_vec());
                Value::array("(sss)", [click])
            }
            "DoAction" => {
                self.request(node, Action::Click, None);
                Bool(true)
            }
            _ => return None,
        })
    }

    fn component(&self, node: &NodeRef, member: &str, body: &[Value]) -> Option<Vec<Value>> {
        let bounds = node.bounding_box().unwrap_or_default();
        // The window's corner in each system of coordinates.
        let [left, top] = match body.last() {
            Some(&U32(FROM_SCREEN)) => self.origin.map(f64::from),
            Some(&U32(FROM_PARENT)) => {
                let parent = object::parent(node).and_then(|it| it.bounding_box());
                parent.map_or([0.0; 2], |it| [-it.x0, -it.y0])
            }
            _ => [0.0; 2],
        };
        let point = |x: i32, y: i32| Point::new(f64::from(x) - left, f64::from(y) - top);
        let extents = [
            left + bounds.x0,
            top + bounds.y0,
            bounds.width(),
            bounds.height(),
        ];
        let extents = extents.map(|it| I32(it.round() as i32));
        Some(match (member, body) {
            ("GetExtents", _) => vec![Struct(extents.to_vec())],
            ("GetPosition", _) => extents[..2].to_vec(),
            ("GetSize", _) => extents[2..].to_vec(),
            ("Contains", &[I32(x), I32(y), _]) => vec![Bool(bounds.contains(point(x, y)))],
            ("GetAccessibleAtPoint", &[I32(x), I32(y), _]) => {
                let point = node.transform().inverse() * point(x, y);
                vec![self.reference_to(node.node_at_point(point, &common_filter).as_ref())]
            }
            ("GetLayer", _) if node.is_root() => vec![U32(LAYER_WINDOW)],
            ("GetLayer", _) => vec![U32(LAYER_WIDGET)],
            ("GrabFocus", _) => {
                self.request(node, Action::Focus, None);
                vec![Bool(true)]
            }
            ("ScrollTo", _) => {
                self.request(node, Action::ScrollIntoView, None);
                vec![Bool(true)]
            }
            _ => return None,
        })
    }
}
