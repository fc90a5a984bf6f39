class(*), intent(in) :: boundary
include 'kinds/call.inc'
call list%add('T', t)
call list%add('qv', qv)
if (present(p)) call list%add('p', p)
if (present(exner)) call list%add('exner', exner)
include 'kinds/optional_fields.inc'
call hand_over(self, of_state, step, boundary, list, status, block)
