#include "model/value_type.h"

#include "base/text.h"

#include <string.h>
#include <strings.h>

// clang-format off
static const char *const names[] = {
    "absolute", "apache_bytes", "apache_connections", "apache_idle_workers",
    "apache_requests", "apache_scoreboard", "arc_l2_size", "arc_ratio",
    "ath_nodes", "ath_stat", "backends", "bad_peb_count", "bitrate",
    "blocked_clients", "bool", "bucket", "buffer", "bytes", "cache_eviction",
    "cache_operation", "cache_ratio", "cache_result", "cache_size", "capacity",
    "ceph_bytes", "ceph_latency", "ceph_rate", "changes_since_last_save",
    "charge", "clock_last_meas", "clock_last_update", "clock_mode",
    "clock_reachability", "clock_skew_ppm", "clock_state", "clock_stratum",
    "commands", "compression_ratio", "connections", "conntrack",
    "contextswitch", "controller", "cookies", "count", "counter", "cpu",
    "cpu_affinity", "cpufreq", "current", "current_connections",
    "current_sessions", "delay", "delay_rate", "derive", "df_complex",
    "df_inodes", "dilution_of_precision", "disk_allocation", "disk_capacity",
    "disk_error", "disk_ops_complex", "disk_physical", "dns_answer",
    "dns_notify", "dns_opcode", "dns_qtype", "dns_qtype_cached", "dns_query",
    "dns_question", "dns_rcode", "dns_reject", "dns_request", "dns_resolver",
    "dns_response", "dns_transfer", "dns_update", "dns_zops", "dpdk_telemetry",
    "drbd_resource", "duration", "email_check", "email_count", "email_size",
    "energy", "energy_wh", "entropy", "errors", "evicted_keys", "expired_keys",
    "fanspeed", "file_handles", "file_size", "files", "filter_result", "flow",
    "fork_rate", "freepages", "frequency", "frequency_error",
    "frequency_offset", "fscache_stat", "gauge", "hash_collisions", "health",
    "http_request_methods", "http_requests", "http_response_codes", "humidity",
    "ib_cap_mask", "ib_errors", "ib_lid", "ib_lid_mask_count",
    "ib_link_error_recovery", "ib_phys_state", "ib_rate", "ib_sm_lid",
    "ib_sm_sl", "ib_state", "ib_xmit_wait", "if_collisions", "if_multicast",
    "if_rx_dropped", "if_rx_errors", "if_rx_nohandler", "if_rx_octets",
    "if_rx_packets", "if_tx_dropped", "if_tx_errors", "if_tx_octets",
    "if_tx_packets", "invocations", "ipc", "ipt_bytes", "ipt_packets", "irq",
    "job_stats", "latency", "links", "max_ec", "md_disks", "media",
    "memcached_command", "memcached_connections", "memcached_items",
    "memcached_ops", "memory", "memory_bandwidth", "memory_lua",
    "memory_throttle_count", "multimeter", "mutex_operations",
    "mysql_bpool_bytes", "mysql_bpool_counters", "mysql_bpool_pages",
    "mysql_commands", "mysql_handler", "mysql_innodb_data",
    "mysql_innodb_dblwr", "mysql_innodb_log", "mysql_innodb_pages",
    "mysql_innodb_row_lock", "mysql_innodb_rows", "mysql_locks",
    "mysql_log_position", "mysql_select", "mysql_slow_queries", "mysql_sort",
    "mysql_sort_merge_passes", "mysql_sort_rows", "nfs_procedure",
    "nginx_connections", "nginx_requests", "node_rssi", "node_stat",
    "node_tx_rate", "nvme_avail_spare", "nvme_avail_spare_thresh",
    "nvme_crc_error_count", "nvme_critical_comp_time", "nvme_critical_warning",
    "nvme_ctrl_busy_time", "nvme_data_units_read", "nvme_data_units_written",
    "nvme_end_to_end_error_detection_count", "nvme_endu_grp_crit_warn_sumry",
    "nvme_erase_fail_count", "nvme_host_bytes_written",
    "nvme_host_commands_read", "nvme_host_commands_written",
    "nvme_media_errors", "nvme_nand_bytes_written", "nvme_num_err_log_entries",
    "nvme_percent_used", "nvme_pll_lock_loss_count", "nvme_power_cycles",
    "nvme_power_on_hours", "nvme_program_fail_count",
    "nvme_retry_buffer_overflow_count", "nvme_temp_sensor", "nvme_temperature",
    "nvme_thermal_mgmt_temp1_total_time",
    "nvme_thermal_mgmt_temp1_transition_count",
    "nvme_thermal_mgmt_temp2_total_time",
    "nvme_thermal_mgmt_temp2_transition_count", "nvme_thermal_throttle_status",
    "nvme_timed_workload_host_reads", "nvme_timed_workload_media_wear",
    "nvme_timed_workload_timer", "nvme_unsafe_shutdowns",
    "nvme_warning_temp_time", "nvme_wear_leveling", "objects", "operations",
    "operations_per_second", "packets", "pending_operations", "percent",
    "percent_bytes", "percent_inodes", "perf", "pf_counters", "pf_limits",
    "pf_source", "pf_state", "pf_states", "pg_blks", "pg_db_size", "pg_n_tup_c",
    "pg_n_tup_g", "pg_numbackends", "pg_scan", "pg_xact", "ping",
    "ping_droprate", "ping_stddev", "players", "pools", "power", "pressure",
    "protocol_counter", "ps_code", "ps_data", "ps_rss", "ps_stacksize",
    "ps_state", "ps_vm", "pstates_enabled", "pubsub", "queue_length", "records",
    "redis_command_cputime", "requests", "response_code", "response_time",
    "root_delay", "root_dispersion", "route_etx", "route_metric", "routes",
    "satellites", "segments", "signal_noise", "signal_power", "signal_quality",
    "slurm_backfilled_jobs", "slurm_cycle_depth", "slurm_cycle_duration",
    "slurm_cycle_last", "slurm_cycles", "slurm_job_state", "slurm_job_stats",
    "slurm_last_cycle_depth", "slurm_node_state", "slurm_queue_length",
    "smart_badsectors", "smart_powercycles", "smart_poweron",
    "smart_temperature", "snr", "spam_check", "spam_score", "spl", "swap",
    "swap_io", "sysevent", "tcp_connections", "tdp", "temperature", "threads",
    "time_dispersion", "time_offset", "time_offset_ntp", "time_offset_rms",
    "time_ref", "timeleft", "timestamp", "total_bytes", "total_connections",
    "total_events", "total_objects", "total_operations", "total_requests",
    "total_sessions", "total_threads", "total_time_in_ms", "total_values",
    "transitions", "turbo_enabled", "uncore_ratio", "uptime", "users", "vcl",
    "vcpu", "vf_broadcast", "vf_link_info", "vf_multicast", "virt_cpu_total",
    "virt_vcpu", "vmpage_action", "vmpage_number", "volatile_changes",
    "voltage", "vs_memory", "vs_processes", "vs_threads", NULL};
// clang-format on

const char *value_type_find(const char *name) {
  const char *const *type = names;
  while (*type && strcasecmp(*type, name) != 0)
    type++;
  return *type;
}

const char *value_type_guess(const char *name) {
  struct nearest nearest = {.word = name};
  for (const char *const *type = names; *type; type++)
    nearest_offer(&nearest, *type);
  return nearest_guess(&nearest);
}

bool value_type_is_name(const char *name) {
  size_t length = strspn(
      name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
  return length > 0 && length <= NAME_MAX_BYTES && !name[length];
}
