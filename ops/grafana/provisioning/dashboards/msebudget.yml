apiVersion: 1
providers:
  - name: msebudget
    type: file
    options:
      path: /etc/grafana/dashboards
