# promtool test rules alerts.test.yml
rule_files: [alerts.yml]
tests:
  # Each alert is silent at 5 minutes, and fires once at 45.
  - interval: 1m
    input_series:
      - {series: 'msebudget_leaking{run="r",scheme="cloud",instance="a"}', values: '0x9 1x50'}
      - {series: 'msebudget_leaking{run="r",scheme="cloud",instance="b"}', values: '0x9 1x50'}
      - {series: 'msebudget_leaking{run="over",scheme="cloud"}', values: '1x60'}
      - {series: 'msebudget_run_state{run="over",state="ended"}', values: '1x60'}
      - {series: 'msebudget_run_state{run="r",state="ended"}', values: '0x60'}
      - {series: 'msebudget_run_state{run="r",state="stalled"}', values: '0x9 1x50'}
      - {series: 'msebudget_steps_invalid_total{run="r"}', values: '0x39 2x20'}
      - {series: 'msebudget_steps_missing{run="r"}', values: '0x39 3x20'}
      - {series: 'msebudget_records_conflicting_total{run="r"}', values: '0x39 5x20'}
      - {series: 'msebudget_alerts_total{kind="hole"}', values: '0x39 1x20'}
      - {series: 'msebudget_alerts_total{kind="resumed"}', values: '0+1x60'}
      - {series: 'msebudget_global_flux_convergence_watts_per_square_meter{run="r"}', values: '-2x60'}
      - {series: 'msebudget_global_flux_convergence_threshold_watts_per_square_meter{run="r"}', values: '1x60'}
      - {series: 'msebudget_rejections_total', values: '0x39 1x20'}
      - {series: 'msebudget_lag_records', values: '9000x60'}
      - {series: 'msebudget_disk_full{instance="a"}', values: '0x9 1x50'}
      - {series: 'msebudget_topology_running{instance="a"}', values: '1x9 0x50'}
    alert_rule_test:
      - {alertname: MsebudgetLeak, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetLeak
        eval_time: 45m
        exp_alerts:
          - exp_labels: {run: r, scheme: cloud, severity: critical}
            exp_annotations: {summary: "cloud leaks in run r"}
      - {alertname: MsebudgetNotFinite, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetNotFinite
        eval_time: 45m
        exp_alerts:
          - exp_labels: {run: r, severity: critical}
            exp_annotations: {summary: "run r has NaN columns"}
      - {alertname: MsebudgetStalled, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetStalled
        eval_time: 45m
        exp_alerts:
          - exp_labels: {run: r, severity: warning}
            exp_annotations: {summary: "run r has stalled"}
      - {alertname: MsebudgetStepsMissing, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetStepsMissing
        eval_time: 45m
        exp_alerts:
          - exp_labels: {run: r, severity: warning}
            exp_annotations: {summary: "run r has lost steps"}
      - {alertname: MsebudgetConflict, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetConflict
        eval_time: 45m
        exp_alerts:
          - exp_labels: {run: r, severity: warning}
            exp_annotations: {summary: "run r repeated steps with other values"}
      - {alertname: MsebudgetCoupling, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetCoupling
        eval_time: 45m
        exp_alerts:
          - exp_labels: {kind: hole, severity: critical}
            exp_annotations: {summary: "the patches of a run are wrong (hole)"}
      - {alertname: MsebudgetFluxConvergence, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetFluxConvergence
        eval_time: 45m
        exp_alerts:
          - exp_labels: {run: r, severity: info}
            exp_annotations: {summary: "the core of run r does not conserve energy"}
      - {alertname: MsebudgetRejected, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetRejected
        eval_time: 45m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "records are being rejected"}
      - {alertname: MsebudgetLag, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetLag
        eval_time: 45m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "the topology is far behind"}
      - {alertname: MsebudgetDiskFull, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetDiskFull
        eval_time: 45m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations: {summary: "the data folder of a is full"}
      - {alertname: MsebudgetDown, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetDown
        eval_time: 45m
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations: {summary: "a is not working"}

  # Counts that are above 0 when first scraped, at 10 minutes, and then stay. Each alert fires at once
  # and ends. The series then end, and come back at 2 hours with the old counts, which fires nothing.
  - interval: 1m
    input_series:
      - {series: 'msebudget_steps_invalid_total{run="r"}', values: '_x10 2x19 stale _x89 2x29'}
      - {series: 'msebudget_steps_missing{run="r"}', values: '_x10 2x19 stale _x89 2x29'}
      - {series: 'msebudget_records_conflicting_total{run="r"}', values: '_x10 2x19 stale _x89 2x29'}
      - {series: 'msebudget_alerts_total{kind="hole"}', values: '_x10 2x19 stale _x89 2x29'}
      - {series: 'msebudget_rejections_total', values: '_x10 2x19 stale _x89 2x29'}
      - {series: 'msebudget_last_event_age_seconds{kind="steps_invalid",run="r"}', values: '_x10 5+60x19 stale'}
      - {series: 'msebudget_last_event_age_seconds{kind="steps_missing",run="r"}', values: '_x10 5+60x19 stale'}
      - {series: 'msebudget_last_event_age_seconds{kind="records_conflicting",run="r"}', values: '_x10 5+60x19 stale'}
      - {series: 'msebudget_last_event_age_seconds{kind="hole",run="r"}', values: '_x10 5+60x19 stale'}
      - {series: 'msebudget_last_event_age_seconds{kind="rejections"}', values: '_x10 5+60x19 stale'}
    alert_rule_test:
      - alertname: MsebudgetNotFinite
        eval_time: 10m
        exp_alerts:
          - exp_labels: {run: r, severity: critical}
            exp_annotations: {summary: "run r has NaN columns"}
      - {alertname: MsebudgetNotFinite, eval_time: 27m, exp_alerts: []}
      - {alertname: MsebudgetNotFinite, eval_time: 125m, exp_alerts: []}
      - alertname: MsebudgetStepsMissing
        eval_time: 10m
        exp_alerts:
          - exp_labels: {run: r, severity: warning}
            exp_annotations: {summary: "run r has lost steps"}
      - {alertname: MsebudgetStepsMissing, eval_time: 27m, exp_alerts: []}
      - {alertname: MsebudgetStepsMissing, eval_time: 125m, exp_alerts: []}
      - alertname: MsebudgetConflict
        eval_time: 10m
        exp_alerts:
          - exp_labels: {run: r, severity: warning}
            exp_annotations: {summary: "run r repeated steps with other values"}
      - {alertname: MsebudgetConflict, eval_time: 27m, exp_alerts: []}
      - {alertname: MsebudgetConflict, eval_time: 125m, exp_alerts: []}
      - alertname: MsebudgetCoupling
        eval_time: 10m
        exp_alerts:
          - exp_labels: {kind: hole, severity: critical}
            exp_annotations: {summary: "the patches of a run are wrong (hole)"}
      - {alertname: MsebudgetCoupling, eval_time: 27m, exp_alerts: []}
      - {alertname: MsebudgetCoupling, eval_time: 125m, exp_alerts: []}
      - alertname: MsebudgetRejected
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "records are being rejected"}
      - {alertname: MsebudgetRejected, eval_time: 27m, exp_alerts: []}
      - {alertname: MsebudgetRejected, eval_time: 125m, exp_alerts: []}

  # The other laws, and the causes. Only the core that is far off is critical.
  - interval: 1m
    input_series:
      - {series: 'msebudget_leaking{run="r",scheme="cloud"}', values: '1x60'}
      - {series: 'msebudget_check_leaking{run="r",law="energy",scheme="cloud"}', values: '1x60'}
      - {series: 'msebudget_check_leaking{run="r",law="water",scheme="cloud"}', values: '0x9 1x50'}
      - {series: 'msebudget_check_leaking{run="r",law="mass",scheme="gap"}', values: '0x9 1x50'}
      - {series: 'msebudget_check_leaking{run="over",law="mass",scheme="gap"}', values: '1x60'}
      - {series: 'msebudget_run_state{run="over",state="ended"}', values: '1x60'}
      - {series: 'msebudget_cause_explained_ratio{run="r",law="energy",scheme="cloud",kind="cp",instance="a"}', values: '1x60'}
      - {series: 'msebudget_cause_explained_ratio{run="r",law="energy",scheme="cloud",kind="cp",instance="b"}', values: '1x60'}
      - {series: 'msebudget_cause_explained_ratio{run="r",law="energy",scheme="cloud",kind="friction"}', values: '1x60'}
      - {series: 'msebudget_cause_explained_ratio{run="r",law="water",scheme="cloud",kind="flux_scale"}', values: '1x60'}
      - {series: 'msebudget_core_added_watts_per_square_meter{run="r",law="energy"}', values: '0x9 -36.04x50'}
      - {series: 'msebudget_core_far_off{run="r",law="energy"}', values: '0x9 1x50'}
      - {series: 'msebudget_core_added_watts_per_square_meter{run="r",law="water"}', values: '-1.5x60'}
      - {series: 'msebudget_core_far_off{run="r",law="water"}', values: '0x60'}
      - {series: 'msebudget_core_added_watts_per_square_meter{run="r",law="mass"}', values: '0.5x60'}
      - {series: 'msebudget_global_flux_convergence_threshold_watts_per_square_meter{run="r"}', values: '1x60'}
    alert_rule_test:
      - alertname: MsebudgetLeak
        eval_time: 5m
        exp_alerts:
          - exp_labels: {run: r, scheme: cloud, severity: critical}
            exp_annotations: {summary: "cloud leaks in run r; cause: cp and friction"}
      - {alertname: MsebudgetWaterOrMassLeak, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetWaterOrMassLeak
        eval_time: 45m
        exp_alerts:
          - exp_labels: {run: r, law: water, scheme: cloud, severity: critical}
            exp_annotations: {summary: "cloud leaks water in run r; cause: flux_scale"}
          - exp_labels: {run: r, law: mass, scheme: gap, severity: critical}
            exp_annotations: {summary: "gap leaks mass in run r"}
      - {alertname: MsebudgetCoreFarOff, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetCoreFarOff
        eval_time: 45m
        exp_alerts:
          - exp_labels: {run: r, law: energy, severity: critical}
            exp_annotations: {summary: "the core of run r is far off in energy: it adds -36 W m-2"}
      - {alertname: MsebudgetCoreWaterOrMass, eval_time: 5m, exp_alerts: []}
      - alertname: MsebudgetCoreWaterOrMass
        eval_time: 45m
        exp_alerts:
          - exp_labels: {run: r, law: water, severity: info}
            exp_annotations: {summary: "the core of run r does not conserve water"}

  # A fixer that makes up for the flux convergence closes the core.
  - interval: 1m
    input_series:
      - {series: 'msebudget_global_flux_convergence_watts_per_square_meter{run="r"}', values: '2x60'}
      - {series: 'msebudget_core_added_watts_per_square_meter{run="r",law="energy"}', values: '0.9x60'}
      - {series: 'msebudget_global_flux_convergence_threshold_watts_per_square_meter{run="r"}', values: '1x60'}
    alert_rule_test:
      - {alertname: MsebudgetFluxConvergence, eval_time: 45m, exp_alerts: []}
