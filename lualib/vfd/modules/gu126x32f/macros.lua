-- Facts about the GU126x32F's macros.
return {
  boot_slot = 0,
  last_slot = 7,
  slot_bytes = 255,
  pool_bytes = 480, -- for all the slots together
}
