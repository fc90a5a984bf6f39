class(*), intent(in) :: scheme
optional :: qv
include 'kinds/call.inc'
if (present(qv)) call list%add('qv', qv)
include 'kinds/optional_fields.inc'
