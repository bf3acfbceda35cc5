//! `client_add_key` and `client_del_key`.

use crate::lcdproc::client::{ClientId, ClientState, Clients};
use crate::lcdproc::key::KeyReservation;
use crate::lcdproc::limits;
use crate::lcdproc::replies::Outcome;

/// `client_add_key`, which ends in one `success` whatever errors came before.
pub fn add(clients: &mut Clients, sender: ClientId, arguments: &[&str]) -> Outcome {
    let (option, keys) = match arguments {
        [] => return Err("Usage: client_add_key [-exclusively|-shared] {<key>}+".into()),
        [option, keys @ ..] if option.starts_with('-') => (*option, keys),
        keys => ("-shared", keys),
    };
    let is_exclusive = option == "-exclusively";
    if !is_exclusive
        && option != "-shared"
        && let Some(client) = clients.get_mut(&sender)
    {
        client
            .replies
            .complain(&format!("Invalid option: {option}"));
    }
    for key in keys {
        let reservation = KeyReservation {
            key: (*key).into(),
            is_exclusive,
        };
        reserve(clients, sender, reservation);
    }
    Ok(())
}

fn reserve(clients: &mut Clients, sender: ClientId, reservation: KeyReservation) {
    let is_same_key = |other: &&KeyReservation| other.key == reservation.key;
    let reservations = clients.values().flat_map(|client| &client.reservations);
    let mut rivals = reservations.filter(is_same_key);
    let clashes = rivals.any(|rival| rival.is_exclusive || reservation.is_exclusive);
    let Some(client) = clients.get_mut(&sender) else {
        return;
    };
    if clashes || client.reservations.len() >= limits::KEYS {
        let problem = format!("Could not reserve key \"{}\"", reservation.key);
        client.replies.complain(&problem);
    } else if !client.reservations.iter().any(|own| is_same_key(&own)) {
        client.reservations.push(reservation);
    }
}

/// `client_del_key`.
pub fn delete(client: &mut ClientState, keys: &[&str]) -> Outcome {
    if keys.is_empty() {
        return Err("Usage: client_del_key {<key>}+".into());
    }
    client
        .reservations
        .retain(|reservation| !keys.contains(&reservation.key.as_str()));
    Ok(())
}
