class(*), intent(in) :: scheme
optional :: qv, ps
include 'kinds/call.inc'
if (present(qv)) call list%add('qv', qv)
if (present(ps)) call list%add('ps', ps)
include 'kinds/optional_fields.inc'
