//! The sound system as a program meets it. It runs the real queues, since a full one makes BASIC
//! wait, and keeps each order with its tick.

use crate::mos::{Channel, Driver, Order, QueueFull};

#[derive(Default)]
pub struct Speaker {
    driver: Driver,
    orders: Vec<(u32, Order)>,
    tick: u32,
    notes: usize,
    last_note: Option<u32>,
}

impl Speaker {
    pub fn order(&mut self, order: Order) -> Result<(), QueueFull> {
        self.driver.obey(order)?;
        self.orders.push((self.tick, order));
        if matches!(order, Order::Sound(_) | Order::Poke(_)) {
            (self.notes, self.last_note) = (self.notes + 1, Some(self.tick));
        }
        Ok(())
    }

    pub fn tick(&mut self) {
        self.driver.tick();
        self.tick += 1;
    }

    pub fn driver(&self) -> &Driver {
        &self.driver
    }

    /// How many SOUNDs and writes to the chip there have been.
    pub fn notes(&self) -> usize {
        self.notes
    }

    /// The tick of the last of those.
    pub fn last_note(&self) -> Option<u32> {
        self.last_note
    }

    pub fn last_order(&self) -> u32 {
        self.orders.last().map_or(0, |(tick, _)| *tick)
    }

    pub fn count(&self) -> usize {
        self.orders.len()
    }

    /// The buffers that `*FX` and ADVAL number 4 to 7.
    pub fn channel_of_buffer(buffer: u8) -> Option<Channel> {
        Channel::ALL.get(usize::from(buffer.checked_sub(4)?)).copied()
    }

    /// Forgets what was ordered after a tick.
    pub fn cut_after(&mut self, last_tick: u32) {
        self.orders.retain(|(tick, _)| *tick <= last_tick);
    }

    /// The tick by which every note has started and ended.
    pub fn play_out(&self) -> u32 {
        let (mut driver, mut orders) = (Driver::default(), self.orders.iter().peekable());
        let mut tick = 0;
        loop {
            while let Some((_, order)) = orders.next_if(|(due, _)| *due <= tick) {
                // Each was taken when it was recorded.
                driver.obey(*order).ok();
            }
            if orders.peek().is_none() && !driver.has_notes_to_play() {
                return tick;
            }
            driver.tick();
            tick += 1;
        }
    }

    pub fn into_orders(self) -> Vec<(u32, Order)> {
        self.orders
    }
}
