optional :: hfss, rad, pr, prsn, dissipation, tracer_convergence
include 'kinds/call.inc'
if (present(hfss)) call list%add('hfss', hfss)
if (present(rad)) call list%add('rad', rad)
if (present(pr)) call list%add('pr', pr)
if (present(prsn)) call list%add('prsn', prsn)
if (present(dissipation)) call list%add('dissipation', dissipation)
if (present(tracer_convergence)) call list%add('tracer_convergence', tracer_convergence)
