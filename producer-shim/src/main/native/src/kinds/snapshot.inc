class(*), intent(in) :: boundary
include 'kinds/call.inc'
call list%add('T', t)
call list%add('qv', qv)
call list%add('ps', ps)
include 'kinds/optional_fields.inc'
call hand_over(self, of_state, step, boundary, list, status, block)
