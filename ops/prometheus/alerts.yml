# Every instance reports whole runs, so each rule takes the maximum over instances, never the sum.
# A count may be above 0 when it is first scraped, and increase() sees no rise then. So each rule on a
# count also asks how long ago the count last rose, which tells a new event from an earlier job's.
# docs/runbook.md says what to do for each.
groups:
  - name: msebudget
    rules:
      - alert: MsebudgetLeak
        expr: >-
          max by (run, scheme) (msebudget_leaking) == 1
          unless on (run) max by (run) (msebudget_run_state{state="ended"}) == 1
        labels: {severity: critical}
        annotations:
          summary: >-
            {{ $labels.scheme }} leaks in run {{ $labels.run }}
            {{- range $n, $cause := printf "max by (kind) (msebudget_cause_explained_ratio{run=%q, scheme=%q, law=%q})"
            $labels.run $labels.scheme "energy" | query | sortByLabel "kind" }}{{ if $n }} and {{ else }}; cause: {{ end }}{{ $cause.Labels.kind }}{{ end }}
      - alert: MsebudgetWaterOrMassLeak
        expr: >-
          max by (run, law, scheme) (msebudget_check_leaking{law=~"water|mass"}) == 1
          unless on (run) max by (run) (msebudget_run_state{state="ended"}) == 1
        labels: {severity: critical}
        annotations:
          summary: >-
            {{ $labels.scheme }} leaks {{ $labels.law }} in run {{ $labels.run }}
            {{- range $n, $cause := printf "max by (kind) (msebudget_cause_explained_ratio{run=%q, scheme=%q, law=%q})"
            $labels.run $labels.scheme $labels.law | query | sortByLabel "kind" }}{{ if $n }} and {{ else }}; cause: {{ end }}{{ $cause.Labels.kind }}{{ end }}
      - alert: MsebudgetCoreFarOff
        expr: >-
          max by (run, law) (msebudget_core_added_watts_per_square_meter and msebudget_core_far_off == 1)
          unless on (run) max by (run) (msebudget_run_state{state="ended"}) == 1
        labels: {severity: critical}
        annotations:
          summary: >-
            the core of run {{ $labels.run }} is far off in {{ $labels.law }}: it adds {{ printf "%.3g" $value }} W m-2
      - alert: MsebudgetCoreWaterOrMass
        expr: >-
          max by (run, law) (abs(msebudget_core_added_watts_per_square_meter{law=~"water|mass"}))
          > on (run) group_left max by (run) (msebudget_global_flux_convergence_threshold_watts_per_square_meter)
        for: 30m
        labels: {severity: info}
        annotations: {summary: "the core of run {{ $labels.run }} does not conserve {{ $labels.law }}"}
      - alert: MsebudgetNotFinite
        expr: >-
          max by (run) (increase(msebudget_steps_invalid_total[15m])) > 0
          or min by (run) (msebudget_last_event_age_seconds{kind="steps_invalid"}) < 900
        labels: {severity: critical}
        annotations: {summary: "run {{ $labels.run }} has NaN columns"}
      - alert: MsebudgetStalled
        expr: max by (run) (msebudget_run_state{state="stalled"}) == 1
        labels: {severity: warning}
        annotations: {summary: "run {{ $labels.run }} has stalled"}
      - alert: MsebudgetStepsMissing
        expr: >-
          max by (run) (msebudget_steps_missing - min_over_time(msebudget_steps_missing[15m])) > 0
          or min by (run) (msebudget_last_event_age_seconds{kind="steps_missing"}) < 900
        labels: {severity: warning}
        annotations: {summary: "run {{ $labels.run }} has lost steps"}
      - alert: MsebudgetConflict
        expr: >-
          max by (run) (increase(msebudget_records_conflicting_total[15m])) > 0
          or min by (run) (msebudget_last_event_age_seconds{kind="records_conflicting"}) < 900
        labels: {severity: warning}
        annotations: {summary: "run {{ $labels.run }} repeated steps with other values"}
      - alert: MsebudgetCoupling
        expr: >-
          max by (kind) (increase(msebudget_alerts_total{kind=~"stale_halo|overlap|hole|columns_late"}[15m])) > 0
          or min by (kind) (msebudget_last_event_age_seconds{kind=~"stale_halo|overlap|hole|columns_late"}) < 900
        labels: {severity: critical}
        annotations: {summary: "the patches of a run are wrong ({{ $labels.kind }})"}
      - alert: MsebudgetFluxConvergence
        expr: >-
          max by (run) (abs(msebudget_core_added_watts_per_square_meter{law="energy"}
          or on (run) msebudget_global_flux_convergence_watts_per_square_meter))
          > max by (run) (msebudget_global_flux_convergence_threshold_watts_per_square_meter)
        for: 30m
        labels: {severity: info}
        annotations: {summary: "the core of run {{ $labels.run }} does not conserve energy"}
      - alert: MsebudgetRejected
        expr: >-
          max(increase(msebudget_rejections_total[15m])) > 0
          or min(msebudget_last_event_age_seconds{kind="rejections"}) < 900
        labels: {severity: warning}
        annotations: {summary: "records are being rejected"}
      - alert: MsebudgetLag
        expr: max(msebudget_lag_records) > 5000
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "the topology is far behind"}
      - alert: MsebudgetDiskFull
        expr: max by (instance) (msebudget_disk_full) == 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "the data folder of {{ $labels.instance }} is full"}
      - alert: MsebudgetDown
        expr: >-
          up{job="msebudget"} == 0
          or msebudget_topology_running == 0
          or msebudget_topics_readable == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} is not working"}
