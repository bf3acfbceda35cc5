//! `client_add_key` and `client_del_key`.

use crate::lcdproc::client::{Client, ClientId, Clients};
use crate::lcdproc::key::Claim;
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
        let claim = Claim {
            key: (*key).into(),
            is_exclusive,
        };
        reserve(clients, sender, claim);
    }
    Ok(())
}

fn reserve(clients: &mut Clients, sender: ClientId, claim: Claim) {
    let is_same_key = |other: &&Claim| other.key == claim.key;
    let claims = clients.values().flat_map(|client| &client.claims);
    let mut rivals = claims.filter(is_same_key);
    let clashes = rivals.any(|rival| rival.is_exclusive || claim.is_exclusive);
    let Some(client) = clients.get_mut(&sender) else {
        return;
    };
    if clashes || client.claims.len() >= limits::KEYS {
        let problem = format!("Could not reserve key \"{}\"", claim.key);
        client.replies.complain(&problem);
    } else if !client.claims.iter().any(|own| is_same_key(&own)) {
        client.claims.push(claim);
    }
}

/// `client_del_key`.
pub fn delete(client: &mut Client, keys: &[&str]) -> Outcome {
    if keys.is_empty() {
        return Err("Usage: client_del_key {<key>}+".into());
    }
    client
        .claims
        .retain(|claim| !keys.contains(&claim.key.as_str()));
    Ok(())
}
