"""Binary pairs, by lifting modulo 2 and 4.

Let n = N/2, and write X* for the reversal of X. From a pair A, B make P = (A + B)/2 and Q = (A - B)/2, and from those
F = (P + Q*)/2 and G = (P - Q*)/2. Then the sidelobes of F and G cancel too. The four entries of a quad multiply to -1
(Golay), so each quad holds exactly one nonzero entry of F and G.

- The *support* says where that entry is, in two words with a bit for each quad. x_k = 1 if it is on the right, at
  N-1-k. t_k = x_k if it belongs to G, and t_k = 1 + x_k if it belongs to F.
- The sidelobes modulo 2 hold only the support. `odd` solves them for odd n, and `even` for even n.
- The sidelobes modulo 4 are then linear in the n *signs* (`signs`).

Reversing F or G, and swapping them, complement x, complement t, or exchange the two. So x_0 = t_0 = 0, and of (x, t)
and (t, x) only one is listed. Negating G makes the sign bit of quad 0 zero too. So a word leaves that quad out, and has
quad k at bit k - 1. That lets n reach 65.
"""
