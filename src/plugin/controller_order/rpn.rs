//! Reassembles the RPNs and NRPNs of one sample from VST3's queues. Each queue is in
//! order, so the nth data entry belongs to the nth number that is not the null.

use std::iter;

use crate::engine::Event;

/// The controllers for the high and the low seven bits of a number.
const RPN: [u8; 2] = [101, 100];
const NRPN: [u8; 2] = [99, 98];
/// Data entry, its fine part, increment and decrement.
const DATA: [u8; 4] = [6, 38, 96, 97];
const NULL: u8 = 127;

/// A controller and its value.
type Message = (u8, u8);
/// One or both halves of a number.
type Selection = [Option<Message>; 2];

/// Whether a controller is part of an RPN or an NRPN message.
pub fn is_rpn_controller(controller: u8) -> bool {
    RPN.contains(&controller) || NRPN.contains(&controller) || DATA.contains(&controller)
}

/// How far earlier samples have got with an RPN or NRPN on one channel.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum RpnState {
    #[default]
    Null,
    AwaitingData,
    Finished,
}

impl RpnState {
    pub fn play(&mut self, channel: u8, events: &[Event], handle: &mut impl FnMut(Event)) {
        let messages = events.iter().filter_map(move |&event| match event {
            Event::Controller {
                channel: on,
                number,
                value,
            } if on == channel => Some((number, value)),
            _ => None,
        });
        let queue = |controller| messages.clone().filter(move |m| m.0 == controller);
        // Hosts tend to open the queues in the order of their first messages.
        let mut kinds = [RPN, NRPN];
        kinds.sort_unstable_by_key(|kind| messages.clone().position(|m| kind.contains(&m.0)));
        let selections = || kinds.into_iter().flat_map(|kind| pair(kind.map(queue)));

        let mut numbers_left = selections().filter(|&s| !is_null(s)).count();
        let mut data = DATA.map(|controller| (queue(controller).count(), queue(controller)));
        // If this sample selects only the null, its data belongs to an earlier sample's number, and
        // so is played before the null.
        let selects_no_number = numbers_left == 0;
        let data_is_first = selects_no_number && (*self == Self::AwaitingData || data[0].0 == 0);
        let is_number_overwritten = selects_no_number
            && *self == Self::Null
            && RPN.iter().all(|&half| queue(half).count() == 1)
            && queue(DATA[0]).any(|(_, value)| is_likely_bend_range(value));

        let mut send = |(number, value): Message| {
            if !DATA.contains(&number) {
                *self = if value == NULL {
                    Self::Null
                } else {
                    Self::AwaitingData
                };
            } else if number == DATA[0] && *self == Self::AwaitingData {
                *self = Self::Finished;
            }
            handle(Event::Controller {
                channel,
                number,
                value,
            });
        };
        if is_number_overwritten {
            RPN.into_iter().for_each(|half| send((half, 0)));
        }
        if data_is_first || is_number_overwritten {
            data.iter_mut().flat_map(|d| &mut d.1).for_each(&mut send);
        }
        for selection in selections() {
            selection.into_iter().flatten().for_each(&mut send);
            if is_null(selection) {
                continue;
            }
            numbers_left -= 1;
            // Where there are fewer entries than numbers, the last numbers get them.
            for (count, entries) in data.iter_mut().filter(|d| d.0 > numbers_left) {
                let share = if numbers_left == 0 { *count } else { 1 };
                entries.take(share).for_each(&mut send);
                *count -= share;
            }
        }
        data.into_iter().flat_map(|d| d.1).for_each(send);
    }
}

/// Joins the two halves of each number. A song may send one high half for several low ones.
fn pair([high, mut low]: [impl Iterator<Item = Message>; 2]) -> impl Iterator<Item = Selection> {
    let mut high = high.peekable();
    iter::from_fn(move || {
        let low = low.next();
        let high = high.next_if(|high| high.1 != NULL || low.is_none_or(|low| low.1 == NULL));
        high.or(low).map(|_| [high, low])
    })
}

/// Some hosts keep only the last value of each queue, so the closing null overwrites the number.
/// Tunings lie about 64, and 15 is the usual size of an MPE zone; the rest is RPN 0 in practice.
fn is_likely_bend_range(semitones: u8) -> bool {
    (1..=24).contains(&semitones) && semitones != 15
}

fn is_null(selection: Selection) -> bool {
    selection.into_iter().flatten().all(|half| half.1 == NULL)
}
