; dancing, case 1, model kinds
; Is there a solution?
(set-logic QF_LIA)
(declare-const surprising_of_kind_1 Int)
(declare-const surprising_of_kind_2 Int)
(assert (>= surprising_of_kind_1 0))
(assert (<= surprising_of_kind_1 1))
(assert (>= surprising_of_kind_2 0))
(assert (<= surprising_of_kind_2 1))
(assert (= (+ surprising_of_kind_1 surprising_of_kind_2) 1))
; The standard has no objectives. For Z3, uncomment:
; (minimize (* (- 1) surprising_of_kind_1))
(check-sat)
