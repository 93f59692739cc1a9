format: 1
algorithm: rsa
title: a toy key
goal: See why whoever can factor the modulus can read the message.
modulus: 55
exponent: 3
ciphertext: 14
base: 12
notes:
  key: Only the order needed a quantum computer. All the rest is quick even for a key of 2,048 bits.
