//! The service standard that the options describe: all of one, or none.

use super::options::Options;
use super::wording::listed;
use crate::error::{Result, invalid};
use crate::service::ServiceStandard;

pub(super) fn from_options(options: &Options) -> Result<Option<ServiceStandard>> {
    let (service, site) = (&options.service, &options.site);
    let parts = [
        (
            service.service_rate.is_some() || site.service_rate_field.is_some(),
            "--service-rate (customers one server handles, such as 4/h)",
        ),
        (
            service.request_rate.is_some(),
            "--request-rate (requests one unit of demand makes, such as 0.01/day)",
        ),
        (service.probability.is_some(), "--probability (how often it must hold, such as 90%)"),
        (
            service.max_queue.is_some() || service.max_wait.is_some(),
            "--max-wait or --max-queue (the limit, such as --max-wait 45min)",
        ),
    ];
    let missing: Vec<&str> = parts.iter().filter(|part| !part.0).map(|part| part.1).collect();
    // Servers that have a cost mean something even without a standard.
    let has_servers = (service.servers > Some(1) || site.servers_field.is_some())
        && options.rules.server_cost.is_none();
    match (&service.request_rate, service.probability) {
        (Some(request_rate), Some(probability)) if missing.is_empty() => {
            Ok(Some(ServiceStandard {
                max_queue: service.max_queue,
                max_wait: service.max_wait.as_ref().map(|wait| wait.value),
                ..ServiceStandard::new(request_rate.value.rate(), probability)
            }))
        }
        _ if options.rules.total_servers.is_some() => Err(invalid!(
            "--total-servers deals servers to meet a service standard; add {}",
            listed(&missing)
        )),
        _ if missing.len() == parts.len() && !has_servers => Ok(None),
        _ => Err(invalid!(
            "the service standard is incomplete: add {}. For a plain limit on a facility's \
             demand, use --capacity alone",
            listed(&missing)
        )),
    }
}
