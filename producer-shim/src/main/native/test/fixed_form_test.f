C     A host in the style of MITgcm: fixed form, COMMON blocks, and
C     tiles with halos. The mock sidecar takes only arrays that hold
C     1, 2, 3, ... It is built with default integers of 4 and 8 bytes.
      PROGRAM FIXED
      USE MSEBUDGET, ONLY: BUDGET => MSEBUDGET_GLOBAL, MSEBUDGET_OK
      USE ISO_C_BINDING, ONLY: C_INT
      IMPLICIT NONE
      INTERFACE
        SUBROUTINE MOCK_START(BEHAVIOUR) BIND(C)
        IMPORT
        INTEGER(C_INT), VALUE :: BEHAVIOUR
        END SUBROUTINE
        SUBROUTINE STEP(N, BI)
        INTEGER N, BI
        END SUBROUTINE
      END INTERFACE
      INTEGER(C_INT), PARAMETER :: TWO_BLOCKS = 6
      DOUBLE PRECISION T(0:5,0:4,2,2,1), PS(0:5,0:4,2,1)
      COMMON /STATE/ T, PS
      DOUBLE PRECISION ZS(0:5,0:4,2,1)
      INTEGER N, BI, STATUS

      T = -1
      PS = -1
      ZS = -1
      ZS(1:4,1:3,:,:) = RESHAPE([(N, N=1,24)], [4,3,2,1])
      DO BI = 1, 2
        T(1:4,1:3,:,BI,1) = ZS(1:4,1:3,:,1)
        PS(1:4,1:3,BI,1) = ZS(1:4,1:3,1,1)
      END DO
      CALL MOCK_START(TWO_BLOCKS)
      CALL BUDGET%SET('block_sizes', [12, 12])
      CALL BUDGET%SET('gradients', .FALSE.)
      CALL BUDGET%SET('zs', ZS(1:4,1:3,:,:))
      CALL BUDGET%OPEN('id', 'noleap', '2000-01-01', 1800, STATUS)
      IF (STATUS .NE. MSEBUDGET_OK) ERROR STOP 'open'
      DO N = 0, 2
        CALL STEP(N, 1)
        CALL STEP(N, 2)
      END DO
      CALL BUDGET%CLOSE(STATUS)
      IF (STATUS .NE. MSEBUDGET_OK) ERROR STOP 'close'
      IF (BUDGET%LOST_STEPS() .NE. 0) ERROR STOP 'steps were lost'
      END

      SUBROUTINE STEP(N, BI)
      USE MSEBUDGET, ONLY: BUDGET => MSEBUDGET_GLOBAL
      IMPLICIT NONE
      INTEGER N, BI, B
      DOUBLE PRECISION T(0:5,0:4,2,2,1), PS(0:5,0:4,2,1)
      COMMON /STATE/ T, PS
      DO B = 0, 1
        CALL BUDGET%SNAPSHOT(N, B, T(1:4,1:3,:,BI,1),
     &       T(1:4,1:3,:,BI,1), PS(1:4,1:3,BI,1), BLOCK=BI)
      END DO
      CALL BUDGET%FLUXES(N, RAD=PS(1:4,1:3,BI,1), BLOCK=BI)
      END
