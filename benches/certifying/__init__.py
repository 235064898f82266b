"""Holds certificates against VeriPB, HiGHS and planted schedules."""
