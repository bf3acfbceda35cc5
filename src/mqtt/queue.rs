//! The messages that wait for their turn. In a flood the oldest are dropped.

use std::collections::{HashSet, VecDeque};
use std::time::Duration;

use super::{InputTopic, RateLimit, limits};

/// A message on one of the bridge's topics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QueuedMessage {
    /// Its topic.
    pub input: InputTopic,
    /// Within [`limits::PAYLOAD`].
    pub payload: Vec<u8>,
    /// Whether the broker had retained it from some time before the bridge subscribed.
    pub is_replay: bool,
    /// When it arrived.
    pub time: Duration,
}

/// A queue of bounded size, which is emptied at a bounded rate.
#[derive(Debug)]
pub struct MessageQueue {
    waiting: VecDeque<QueuedMessage>,
    rate: RateLimit,
}

impl Default for MessageQueue {
    fn default() -> Self {
        Self {
            waiting: VecDeque::new(),
            rate: RateLimit::new(limits::BURST, Duration::from_secs(1) / limits::RATE),
        }
    }
}

impl MessageQueue {
    /// Gives the topics of the messages that were dropped and are missed: a screen or a setting
    /// that a newer message replaces is not.
    pub fn push(&mut self, message: QueuedMessage) -> Vec<InputTopic> {
        let input = message.input.clone();
        let most_on_its_topic = match message.payload.len() {
            ..=limits::SMALL_PAYLOAD => limits::WAITING_PER_TOPIC,
            _ => limits::LARGE_WAITING_PER_TOPIC,
        };
        self.waiting.push_back(message);
        let mut missed = Vec::new();
        let is_event =
            |input: &InputTopic| matches!(input, InputTopic::Notify | InputTopic::Dismiss);
        if is_event(&input) {
            if self.count(is_event) > limits::WAITING_NOTIFICATIONS {
                missed.extend(self.drop_oldest(is_event));
            }
        } else {
            while self.count(|other| *other == input) > most_on_its_topic {
                self.drop_oldest(|other| *other == input);
            }
        }
        while self.is_too_full() {
            let replaced = self.oldest_replaced_screen();
            let oldest = replaced.and_then(|topic| self.drop_oldest(|other| *other == topic));
            let oldest =
                oldest.or_else(|| self.drop_oldest(|other| matches!(other, InputTopic::Screen(_))));
            let oldest = oldest.or_else(|| self.drop_oldest(|_| true));
            let is_replaced = |input: &InputTopic| self.count(|other| other == input) > 0;
            missed.extend(oldest.filter(|input| is_event(input) || !is_replaced(input)));
        }
        missed
    }

    /// Whether a message on `topic` waits.
    pub fn has(&self, topic: &InputTopic) -> bool {
        self.position(|other| other == topic).is_some()
    }

    /// The oldest message whose topic `can_be_handled`, if the rate allows one.
    pub fn pop(
        &mut self,
        now: Duration,
        can_be_handled: impl Fn(&InputTopic) -> bool,
    ) -> Option<QueuedMessage> {
        let index = self.position(can_be_handled)?;
        self.rate.take(now).then(|| self.waiting.remove(index))?
    }

    /// When [`MessageQueue::pop`] will give a message, if one waits.
    pub fn next_turn(&self, can_be_handled: impl Fn(&InputTopic) -> bool) -> Option<Duration> {
        self.position(can_be_handled)?;
        Some(self.rate.next_use())
    }

    /// Dropping this loses nothing, where dropping a quiet screen's only message would.
    fn oldest_replaced_screen(&self) -> Option<InputTopic> {
        let mut seen = HashSet::new();
        let topics = self.waiting.iter().map(|message| &message.input);
        let mut screens = topics.filter(|topic| matches!(topic, InputTopic::Screen(_)));
        screens.find(|topic| !seen.insert(*topic)).cloned()
    }

    fn is_too_full(&self) -> bool {
        let sizes = self.waiting.iter().map(|message| message.payload.len());
        self.waiting.len() > limits::WAITING || sizes.sum::<usize>() > limits::WAITING_BYTES
    }

    fn count(&self, is_meant: impl Fn(&InputTopic) -> bool) -> usize {
        let inputs = self.waiting.iter().map(|message| &message.input);
        inputs.filter(|input| is_meant(input)).count()
    }

    fn position(&self, is_meant: impl Fn(&InputTopic) -> bool) -> Option<usize> {
        let mut inputs = self.waiting.iter().map(|message| &message.input);
        inputs.position(is_meant)
    }

    fn drop_oldest(&mut self, is_meant: impl Fn(&InputTopic) -> bool) -> Option<InputTopic> {
        Some(self.waiting.remove(self.position(is_meant)?)?.input)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message(input: InputTopic, payload: impl Into<Vec<u8>>) -> QueuedMessage {
        QueuedMessage {
            input,
            payload: payload.into(),
            is_replay: false,
            time: Duration::ZERO,
        }
    }

    #[test]
    fn a_flood_of_screens_keeps_the_newest_and_spares_the_doorbell() {
        let mut random = fastrand::Rng::with_seed(23);
        for names in [1, 14, 1000] {
            let mut queue = MessageQueue::default();
            queue.push(message(InputTopic::Notify, "Ding"));
            let quiet = InputTopic::Screen("quiet".into());
            queue.push(message(quiet.clone(), "21"));
            for _ in 0..2000 {
                let size = [9, 9, 9, limits::PAYLOAD][random.usize(..4)];
                let screen = InputTopic::Screen(random.usize(..names).to_string());
                let newest = message(screen, vec![0; size]);
                let missed = queue.push(newest.clone());
                assert!(missed.is_empty() || names > limits::SCREENS);
                assert!(!queue.is_too_full());
                assert!(queue.waiting.back() == Some(&newest));
            }
            assert!(queue.has(&quiet) || names > limits::SCREENS);
            let first = queue.pop(Duration::ZERO, |_| true);
            assert_eq!(first, Some(message(InputTopic::Notify, "Ding")));
        }
    }

    #[test]
    fn a_dropped_notification_is_missed() {
        let mut queue = MessageQueue::default();
        let missed = (0..40).flat_map(|_| queue.push(message(InputTopic::Notify, "Ding")));
        assert_eq!(missed.count(), 40 - limits::WAITING_NOTIFICATIONS);
    }

    #[test]
    fn after_a_burst_messages_leave_at_the_stated_rate() {
        let mut queue = MessageQueue::default();
        let handled = (0..=2000).filter(|&millisecond| {
            queue.push(message(InputTopic::Power, "ON"));
            let now = Duration::from_millis(millisecond);
            queue.pop(now, |_| true).is_some()
        });
        assert_eq!(handled.count() as u32, limits::BURST + 2 * limits::RATE);
    }
}
